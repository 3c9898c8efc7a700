/**
 * What the analysis is given for a built-in algorithm: a run on a file and one on a stored graph, with every output.
 * It is never run. The analysis knows of a value only whether it is secret, so one literal stands for all that are public.
 */
import type { Algorithm, Usage } from '../../src/engine/catalog/algorithm';
import type { Parameters } from '../../src/engine/catalog/parameters';
import type { Session } from '../../src/engine/primitives/session';
import { HeldGraph } from '../../src/engine/runs/held-graph';
import type { InputGraph, RunSetup } from '../../src/engine/runs/input-graph';
import { makeRequests } from '../../src/engine/runs/requests';
import type { Ograph } from '../../src/engine/stored/ograph';
import { StoredGraph } from '../../src/engine/stored/stored-graph';

export async function everyRun(
  algorithm: Algorithm,
  { session, secret }: { session: Session; secret: never },
): Promise<void> {
  const sizes = { vertices: 0, edges: 0, block: 0, memory: 0, nameBytes: 0 };
  const parameters: Parameters = { ...sizes, shortcuts: true, class: 'any', trim: 'auto', queries: 0 };
  const setupFor = (input: InputGraph): RunSetup => ({
    ...{ algorithm, input, parameters },
    options: { root: secret, source: secret, sink: secret, pairs: secret },
    wanted: {
      preview: 'picture',
      export: { format: 'csv', sink: secret },
      json: { open: secret, add: secret, close: secret, pause: secret },
    },
  });
  const newUsage = (): Usage => ({ roles: new Set(), settings: new Map(), changedFields: new Map(), revealed: [] });

  const attributes = [{ of: 'vertex', name: 'a', isText: true, fault: secret, values: secret }] as const;
  const held = new HeldGraph(
    { names: secret, labels: secret, sources: secret, targets: secret, weights: secret, attributes },
    secret,
    secret,
  );
  const onFile = setupFor(held);
  await makeRequests({ setup: onFile, session, usage: newUsage(), open: await held.upload(session, onFile, secret) });

  const stored = new StoredGraph({
    parameters: sizes,
    graph: { vertices: secret, edges: secret, labelled: secret, weightFrom: 'w', attributes },
    cipher: secret,
    store: '',
  } as unknown as Ograph);
  const onStored = setupFor(stored);
  await makeRequests({ setup: onStored, session, usage: newUsage(), open: await stored.open(session, onStored) });
}
