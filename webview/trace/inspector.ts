import { byteSize, count } from '../../src/engine/base/wording';
import type { Access } from '../../src/engine/trace/trace';
import type { Probe } from '../../src/protocol/run-summary';
import { h, type Child } from '../base/dom';
import { fileName } from '../base/file-name';

const ADDRESS =
  'The plot stacks the arrays, so a block’s height is its number plus the address where its array begins.';

export function describeAccess(time: number, { access, source }: Probe): string {
  if (source) return `Access ${count(time)}: ${source.text}`;
  const what = access ? `${access.op} block ${count(access.block)} of “${access.arrayName}”` : 'this run has ended';
  return `Access ${count(time)}: ${what}`;
}

/** One access, with what Bob holds beside what Alice reads or writes there. */
export function inspect(time: number, probe: Probe, live: boolean): HTMLElement {
  const title = h(
    'p',
    { role: 'status', class: probe.differs && 'differs' },
    probe.differs && '✗ ',
    describeAccess(time, probe),
    probe.access &&
      !probe.source &&
      h('span', { class: 'muted address', title: ADDRESS }, whereIs(probe.access.block, probe.address)),
  );
  if (probe.source) return h('div', { class: 'side' }, title, h('p', { class: 'muted' }, lineOf(probe)));
  return h('div', { class: 'side' }, title, probe.access && block(probe.contents, probe.access, live));
}

/** For a native run. */
export function lineOf({ source }: Probe): string | undefined {
  const { place, within } = source ?? {};
  const own = place && `${fileName(place.file ?? '')}:${place.line}`;
  return [own, within && `in ${within}`].filter(Boolean).join(', ') || undefined;
}

const whereIs = (block: number, address: number): string =>
  `, at address ${count(address)}${address === block ? '' : `, since the array begins at ${count(address - block)}`}`;

function block(contents: Probe['contents'], { op, bytes }: Access, live: boolean): Child {
  if (!contents)
    return h(
      'p',
      { class: 'muted' },
      live ? 'The contents of blocks are kept for small runs only.' : 'A saved trace has no contents.',
    );
  const { ciphertext, fields, rows } = contents;
  const cells = (row: readonly string[] | null): HTMLElement[] =>
    row ? row.map((value) => h('td', {}, value)) : [h('td', { class: 'dummy', colspan: fields.length }, 'dummy')];
  const head = h('thead', {}, h('tr', {}, ...fields.map((field) => h('th', { scope: 'col' }, field.replace('#', '')))));
  const table = h(
    'table',
    { 'aria-label': 'Rows of the block' },
    head,
    h('tbody', {}, ...rows.map((row) => h('tr', {}, ...cells(row)))),
  );
  return h(
    'div',
    { class: 'halves' },
    h('h3', {}, `Bob holds ${byteSize(bytes)}`),
    h('h3', {}, `Alice ${op}s`),
    h('div', { class: 'scroller ciphertext', tabindex: 0 }, ciphertext, ciphertext.length < 2 * bytes && '…'),
    h('div', { class: 'scroller', tabindex: 0 }, table),
  );
}
