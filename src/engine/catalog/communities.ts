import example from '../../../examples/communities.oblivious';
import { counted } from '../base/wording';
import type { Algorithm } from './algorithm';
import { byVertexResult, runExample } from './analytics';
import { classesOf } from './result-tables';

export const communities: Algorithm = {
  name: 'communities',
  title: 'Communities',
  summary: 'Groups of vertices that agree on a label, by label propagation.',
  nature: 'oblivious',
  needs: [],
  weighted: false,
  usesDirection: true,
  run: runExample(example, ['community'], async (rows) => {
    const found = await classesOf<'community'>(
      rows.map(['item', 'class', 'community'], (row) => void ([row.item, row.class] = [row.vertex, row.community])),
    );
    const members = await found.members.renamed({ item: 'vertex' }).sort('vertex').save('communities');
    return {
      ...byVertexResult<'community' | 'class'>(
        members,
        { community: (_, name) => name('community') },
        {
          legend: [{ text: 'a colour per community', vertex: { group: 0 } }],
          mark: (row) => ({ vertex: { id: row.vertex, style: { group: row.class } } }),
        },
        ['community'],
      ),
      headline: `${counted(found.count, 'community', 'communities')} · the largest has ${counted(found.largest, 'vertex', 'vertices')}`,
    };
  }),
};
