import { extent, indices } from '../base/lists';
import { byComponent } from './components';
import { relaxSprings } from './springs';
import { reduceStress } from './stress';
import { Incidence, type Part, type Positions, type Topology } from './topology';

/** Stress gives the evenest picture, and takes time with the square of the size. */
const STRESS_UP_TO = 260;
const TANGLED_FROM = 100;
/** In a tangle, how hard an edge pulls that is no part of the result. */
const SLACK = 0.03;

/**
 * Places the vertices so that edges are short and the rest keep apart. The result is the same each time, and takes a
 * fixed number of steps, so a picture neither drifts nor keeps anyone waiting.
 */
export function layOut(graph: Topology, prominent: (edge: number) => boolean = () => true): Promise<Positions> {
  return byComponent(graph, (component) => {
    // Where all vertices are close to all others no drawing is faithful, so the result's own edges decide.
    const tangled = isTangled(component);
    if (component.size <= STRESS_UP_TO && !tangled) return reduceStress(component);
    return withSprings(component, (edge) => (tangled && !prominent(component.edges[edge]) ? SLACK : 1));
  });
}

function isTangled(component: Part): boolean {
  if (component.size <= TANGLED_FROM || component.edges.length < component.size) return false;
  const [, farthest] = extent(new Incidence(component).hopsFrom(0));
  return farthest < Math.log2(component.size);
}

async function withSprings(component: Part, strengthOf: (edge: number) => number): Promise<Positions> {
  const strengths = Float64Array.from(indices(component.edges.length), strengthOf);
  const { xs, ys } = await relaxSprings({ ...component, strengths, masses: new Float64Array(component.size).fill(1) });
  // With a few units of area for each vertex, it is in scale with the small components beside it.
  const [width, height] = [xs, ys].map((axis) => extent(axis)).map(([least, most]) => most - least);
  const scale = Math.sqrt((4 * component.size) / (width * width + height * height));
  return { xs: xs.map((x) => x * scale), ys: ys.map((y) => y * scale) };
}
