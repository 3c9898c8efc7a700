// What the user is told of a run on S3. A server of the test's own answers, so these need no gateway.
import assert from 'node:assert/strict';
import { run } from '../../src/api';
import { generate } from '../support/graphs';
import { startRunaway } from '../support/runaways';
import { useAwsVariables } from './gateway';
import { bucketInMemory, errorReply, useProxy } from './proxy';

const STORE = 's3://bucket/my runs';

function signalUntil<T>(ended: Promise<T>, pid: number, signal: NodeJS.Signals) {
  const timer = setInterval(() => {
    try {
      process.kill(pid, signal);
    } catch {
      // It has just ended.
    }
  }, 300);
  return ended.finally(() => clearInterval(timer));
}

describe('a run on S3', () => {
  useAwsVariables();
  const server = useProxy();
  beforeEach(() => (server().conduct = bucketInMemory()));

  it('gives its number of requests first, and the fastest method’s if that is far lower', async () => {
    const graph = generate({ shape: 'random', vertices: 100, edges: 300 });
    /** Ends the run at its first word, unless it is to be whole. */
    async function firstWord(shortcuts: 'always' | 'never') {
      const [cancel, said] = [new AbortController(), [] as string[]];
      const onProgress = ({ message }: { message: string }) => {
        said.push(message);
        if (shortcuts === 'never') cancel.abort();
      };
      await run('mst', graph, { store: STORE, shortcuts, signal: cancel.signal, onProgress }).catch((error) =>
        assert.equal(error, cancel.signal.reason),
      );
      return said;
    }
    const [slow] = await firstWord('never');
    assert.equal(server().received.length, 0);
    const [fast, next] = await firstWord('always');
    const made = server().received.length;
    assert.match(fast, new RegExp(`^This run will make ${made} requests to S3, and move [\\d.]+ kB\\.$`));
    assert.match(next, new RegExp(`% of ${made} requests to S3 · `));
    assert.match(slow, new RegExp(`^This run will make .*\\(shortcuts: 'always'\\) would make ${made}\\.$`));
  });

  it('says that it waits, and on a second Ctrl-C where it leaves its data', async () => {
    const { pid, ended } = await startRunaway('for (;;) await rows.get(0);', STORE);
    const overloaded = { ...errorReply(503, 'SlowDown'), headers: { 'retry-after': '30' } };
    await new Promise<void>((refused) => (server().conduct = () => (refused(), overloaded)));
    const [name] = /oblivious-\w+/.exec(server().sent('PUT')[0].url) ?? [];
    // The first begins the clean-up, and those of the next second pass for its echoes.
    const { status, stderr } = await signalUntil(ended, pid, 'SIGINT');
    assert.equal(status, 2);
    assert.match(stderr, /^oblivious: Waiting up to .* for S3: the server is overloaded/m);
    assert.ok(
      stderr.endsWith(
        `oblivious: Interrupted. The run's encrypted data may be left under ${STORE}/${name}/. ` +
          `To remove it later, run \`oblivious clean --store '${STORE}' --remove\`.\n`,
      ),
      stderr,
    );
  });

  it('goes on with its clean-up through any number of hang-ups, and says where it fails', async () => {
    const { pid, ended } = await startRunaway('await new Promise((end) => setTimeout(end, 1e6));', STORE, {
      OBLIVIOUS_S3_RETRY: '1.5',
    });
    server().on('POST', () => errorReply(503, 'SlowDown'));
    const { stderr } = await signalUntil(ended, -pid, 'SIGHUP');
    assert.match(stderr, /Interrupted.*may be left under s3:.*overloaded.*`oblivious clean --store/);
  });
});
