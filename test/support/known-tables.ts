// Everyday tables of edges, each with the reading that its writer meant.
import { Random } from '../../src/engine/random/random';

const NAMES = [
  ['Oslo', 'Rome', 'Bern', 'Riga', 'Kyiv', 'Wien', 'Praha', 'Paris', 'Porto', 'Turin', 'Ghent', 'Malmö'],
  ['New York', 'Boston', 'San Jose', 'El Paso', 'Reno', 'Salt Lake City', 'Tulsa', 'Des Moines', 'Provo', 'Waco'],
  [...'ABCDEFGHJKLM'],
  Array.from({ length: 12 }, (_, i) => `n${i + 1}`),
  Array.from({ length: 12 }, (_, i) => String(i + 1)),
  Array.from({ length: 12 }, (_, i) => String(101 + 7 * i)),
];
const HEADERS = [
  ['from', 'to', 'cost'],
  ['source', 'target', 'weight'],
  ['Start', 'End', 'Minutes'],
  ['Origin', 'Destination', 'km'],
  ['node1', 'node2', 'length'],
  ['u', 'v', 'w'],
  ['city_a', 'city_b', 'distance_km'],
  ['Station', 'Neighbour', 'Time'],
  undefined,
];
const TITLES = [
  ['Survey 3'],
  ['Survey 3', ''],
  ['Road network 2024'],
  ['Roads, bridges and ferries'],
  ['Table 2; measured in May', ''],
  ['Exported by the planning office', 'Version 12', ''],
  ['# written by a script'],
];
const FOOTERS = ['total', 'count', 'source'] as const;
const EXTRAS: [name: string, cell: (random: Random) => string][] = [
  ['kind', (random) => ['road', 'rail', 'ferry'][random.below(3)]],
  ['opened', (random) => `20${10 + random.below(10)}-0${1 + random.below(9)}-15`],
];

export interface KnownTable {
  readonly text: string;
  readonly fileName: string;
  readonly edges: [u: string, v: string, weight: number][];
  /** Among several columns, one such as `km` is the weight only once the user takes up the offer. */
  readonly isWeightOffered: boolean;
}

export function knownTable(seed: number): KnownTable {
  const random = new Random(seed);
  const pick = <T>(items: readonly T[]): T => items[random.below(items.length)];
  const sometimes = (oneIn: number) => random.below(oneIn) === 0;

  const separator = pick([',', ',', ';', '\t', ' ']);
  const names = pick(NAMES);
  const header = pick(HEADERS);
  const decimal = sometimes(2) ? '' : separator === ';' ? ',' : '.';
  const edges = connectedEdges(random, names, pick([2, 3, 4, 6, 12, 30]), decimal ? 4 : 1);

  const quotesAll = sometimes(5);
  const quoted = (text: string) => (quotesAll || text.includes(separator) ? `"${text}"` : text);
  const figure = (weight: number) => String(weight).replace('.', decimal);
  const [extraName, extraCell] = header && sometimes(4) ? pick(EXTRAS) : [];
  // As pandas writes an index, as R does with a name for its column and without, and as people do.
  const indexName = header && sometimes(4) ? pick(separator === ' ' ? [null, 'id'] : ['', null, 'id']) : undefined;
  const firstIndex = random.below(2);
  const rows = edges.map(([u, v, weight], i) => [
    ...(indexName === undefined ? [] : [quoted(String(firstIndex + i))]),
    ...[quoted(u), quoted(v), figure(weight)],
    ...(extraCell ? [quoted(extraCell(random))] : []),
  ]);
  const top = header ? [[indexName, ...header, extraName].filter((name) => typeof name === 'string').map(quoted)] : [];
  if (header && separator !== ' ' && indexName === undefined && !extraName && sometimes(10)) top.push(['', '', '(km)']);

  const footer = sometimes(4) ? pick(FOOTERS) : undefined;
  const total = figure(edges.reduce((sum, [, , weight]) => sum + weight, 0));
  const lead = indexName === undefined || separator === ' ' ? [] : [''];
  const bottom = {
    total: [(separator === ' ' ? ['Total', total] : [...lead, 'Total', '', total]).join(separator)],
    count: [`(${edges.length} rows)`],
    source: ['', 'Source: the office of statistics'],
  };
  const table = [...top, ...rows].map((cells) => cells.join(separator));
  const lines = [
    ...(sometimes(3) ? pick(TITLES) : []),
    ...(sometimes(10) ? ['```csv', ...table, '```'] : table),
    ...(footer ? bottom[footer] : []),
  ];
  const fileName = pick(['edges.txt', separator === ' ' ? 'edges' : separator === '\t' ? 'edges.tsv' : 'edges.csv']);
  const isWeightOffered = extraName !== undefined && /^(?:Minutes|km|w|Time)$/.test(header?.[2] ?? '');
  return { text: `${lines.join(sometimes(5) ? '\r\n' : '\n')}\n`, fileName, edges, isWeightOffered };
}

/** Each edge after the first begins at a vertex that an earlier one has. */
function connectedEdges(random: Random, names: string[], size: number, parts: number): KnownTable['edges'] {
  const edges = new Map<string, KnownTable['edges'][number]>();
  const reached = [names[random.below(names.length)]];
  while (edges.size < size) {
    const [u, v] = [reached[random.below(reached.length)], names[random.below(names.length)]];
    if (u === v || edges.has(`${v} ${u}`)) continue;
    edges.set(`${u} ${v}`, [u, v, (parts * 13 + random.below(parts * 80)) / parts]);
    reached.push(v);
  }
  return [...edges.values()];
}
