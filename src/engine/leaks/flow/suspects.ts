/** Turns a solved analysis into suspects: the places where a secret decides what Bob sees, each with its path and its cure. */
import type { Identifier, Node } from 'acorn';
import { basename } from 'node:path';
import type { Analysis } from './analysis';
import { BLOCKS, LINKS, ORAM, ROWS, TREE } from './api';
import { DECISIONS, DEMANDS, EVENTS, RESULT, type Decision } from './reasons';
import { isOptional, type FilePlace, type Site, type Syntax } from './syntax';
import { Container, type Cell, type Control, type Step } from './values';

export interface Suspect extends FilePlace {
  readonly reason: string;
  /** How the secret gets here, from its source on. Empty where the analysis gave up. */
  readonly path: readonly (FilePlace & { readonly note: string })[];
}

/** An expression that a run can be made to report on: whether it is true, what it is, or only that it was reached. */
export interface Probe {
  readonly syntax: Syntax;
  readonly node: Node;
  readonly reports: 'truth' | 'value' | 'throw';
}

/** A suspect with what the search needs to know of it. One that only follows from another is not shown to the user. */
export interface Candidate {
  readonly suspect: Suspect;
  readonly probe?: Probe;
  /** Whether it is secret only through another suspect, as the counter of a loop is that ends early. */
  readonly follows: boolean;
  /** Whether data may decide that the run ends in an error here. */
  readonly cutsShort?: boolean;
  /** Where a length or a table that is only passed on here was chosen. */
  readonly chosenAt?: FilePlace;
}

const PROBED: Partial<Record<Decision, Probe['reports']>> = {
  branch: 'truth',
  loop: 'truth',
  switch: 'value',
  list: 'value',
  receiver: 'value',
};

export function candidatesOf(analysis: Analysis): Candidate[] {
  const candidates = new Map<Node, Candidate>();
  const deciding = new Set(analysis.requests.flatMap(({ kind, control }) => (kind === 'request' ? control : [])));
  for (const control of deciding)
    for (const parent of control.parents) if (parent.cell.secretFrom) deciding.add(parent);
  const guilty = [...deciding].filter(({ decided }) => decided?.by.secretFrom);
  const guiltyCells = new Set(guilty.map(({ cell }) => cell));

  function report(
    site: Site,
    cell: Cell,
    [subject, cure]: readonly [string, string],
    node?: Node,
    reports?: Probe['reports'],
  ): void {
    const cutsShort = [EVENTS.throw, EVENTS.assertion, EVENTS.refusal, EVENTS.overflow].some(
      ([each]) => each === subject,
    );
    const follows = reports !== 'throw' && cell.trail.some((each) => guiltyCells.has(each));
    if (!cell.secretFrom || (candidates.has(site.node) && (follows || !candidates.get(site.node)?.follows))) return;
    const place = site.syntax.placeOf(site.node);
    const suspect = { ...place, reason: `${subject} depends on ${origin(cell, place)}; ${cure}.`, path: pathOf(cell) };
    const probe =
      node && reports && /Expression$|Identifier|Literal|Throw/.test(node.type) && !isOptional(node)
        ? { syntax: site.syntax, node, reports }
        : undefined;
    const isChosen = [DEMANDS.length, DEMANDS.table, DECISIONS.receiver].some(([each]) => each === subject);
    candidates.set(site.node, {
      suspect,
      probe,
      follows,
      cutsShort,
      chosenAt: isChosen ? choiceBehind(site) : undefined,
    });
  }

  for (const { decided } of guilty)
    if (decided) report(decided.site, decided.by, DECISIONS[decided.kind], decided.site.node, PROBED[decided.kind]);
  for (const { kind, site, control } of analysis.requests)
    if (kind === 'throw') report(site, nearestSecret(control), EVENTS.throw, site.node, 'throw');
    // A branch that decides a request has been named already.
    else if (
      kind !== 'request' &&
      !guilty.some(({ decided }) => kind === 'refusal' && decided?.by === nearestSecret(control))
    )
      report(site, nearestSecret(control), EVENTS[kind]);
  for (const { kind, site, cell, probe } of analysis.demands) report(site, cell, DEMANDS[kind], probe, 'value');
  for (const { site, cell } of analysis.results) {
    const choice = secretTableIn(cell);
    const returned = choice?.trail.find(({ step }) => step?.kind === 'result')?.step?.site;
    if (choice) report(returned ?? site, choice, RESULT);
  }
  for (const { site, reason } of analysis.unknowns)
    if (!candidates.has(site.node))
      candidates.set(site.node, { suspect: { ...site.syntax.placeOf(site.node), reason, path: [] }, follows: false });

  const all = [...candidates.values()];
  return all.sort(({ suspect: a }, { suspect: b }) => a.file.localeCompare(b.file) || a.line - b.line);
}

/** Where a constant is set, if that is by `?:`, `Math.min` or `Math.max`, which are branches too. */
function choiceBehind({ syntax, node }: Site): FilePlace | undefined {
  const value = node.type === 'Identifier' ? syntax.variableOf(node as Identifier)?.constant : undefined;
  const chooses =
    value?.type === 'ConditionalExpression' ||
    (value?.type === 'CallExpression' && /^Math\.(min|max)$/.test(syntax.textOf(value.callee)));
  return chooses ? syntax.placeOf(value) : undefined;
}

/** The innermost secret condition says more than the callback around it. */
function nearestSecret(control: Control): Cell {
  const around = new Set([control]);
  for (const { decided, parents } of around) {
    if (decided?.by.secretFrom) return decided.by;
    for (const parent of parents) around.add(parent);
  }
  return control.cell;
}

/** A secret cell, within a value, that may hold a table. */
function secretTableIn(result: Cell): Cell | undefined {
  const within = (cell: Cell): Set<Cell> => {
    const cells = new Set([cell]);
    for (const { values } of cells)
      for (const value of values) if (value instanceof Container) value.cells.forEach((each) => cells.add(each));
    return cells;
  };
  const holdsTable = ({ values }: Cell): boolean =>
    [ROWS, BLOCKS, TREE, ORAM, LINKS].some((table) => values.has(table));
  const leadsToTable = (cell: Cell): boolean => [...within(cell)].some(holdsTable);
  // A write under a secret key may replace any field.
  const containers = [...within(result)].flatMap(({ values }) =>
    [...values].filter((value) => value instanceof Container),
  );
  const overwritten = containers.find(({ rest, any }) => rest.secretFrom && leadsToTable(any));
  return [...within(result)].find((cell) => cell.secretFrom && leadsToTable(cell)) ?? overwritten?.rest;
}

/** Words for where a secret comes from, such as "`changed`, which line 11 sets from a row". */
function origin(cell: Cell, from: FilePlace): string {
  const { trail } = cell;
  const source = trail.at(-1)?.step?.name;
  const name = trail.find((each) => each.name)?.name;
  const assignment = trail.find(({ step }) => step?.kind === 'assignment')?.step;
  if (!name || !assignment) return name ? `\`${name}\`, which comes from ${source}` : `${source}`;
  const { file, line } = assignment.site.syntax.placeOf(assignment.site.node);
  const where = `line ${line}${file === from.file ? '' : ` of ${basename(file)}`}`;
  return `\`${name}\`, which ${assignment.name === name ? `${where} sets from ${source}` : `comes from ${source} by way of ${where}`}`;
}

const NOTES: Record<Step['kind'], (name?: string) => string> = {
  source: (name) => `The secret is ${name}.`,
  assignment: (name) => (name ? `It reaches \`${name}\` here.` : 'It changes an object here.'),
  argument: () => 'It is passed to a function here.',
  result: () => 'It decides what is returned here.',
  decision: () => 'It decides here what runs.',
};

/** The way of a secret from its source to this cell, with one step for each line. */
function pathOf({ trail }: Cell): Suspect['path'] {
  const steps = trail
    .toReversed()
    .flatMap(({ step }) =>
      step ? { ...step.site.syntax.placeOf(step.site.node), note: NOTES[step.kind](step.name) } : [],
    );
  return steps.filter((step, i) => step.line !== steps[i - 1]?.line || step.file !== steps[i - 1].file);
}
