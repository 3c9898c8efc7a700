/** Two cycles that share Myriel, in a file whose edges go by ids. Two of its vertices have one label. */
export const LABELLED = JSON.stringify({
  nodes: ['Myriel', 'Napoleon', 'Cosette', 'Valjean', 'Child', 'Child'].map((label, id) => ({ id, label })),
  links: [
    [0, 1, 1],
    [1, 2, 2],
    [2, 0, 9],
    [0, 3, 3],
    [3, 4, 4],
    [4, 5, 5],
    [5, 0, 8],
  ].map(([source, target, weight]) => ({ source, target, weight })),
});
