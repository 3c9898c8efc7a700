/** The push of every vertex on every other, in O(n log n) after Barnes and Hut: a distant cluster pushes as one. */
import { indices } from '../base/lists';
import type { Positions } from './topology';

const LEAF_SIZE = 12;
/** Two clusters are distant once their centres are this many times their radii apart. */
const DISTANT = 1.1;
/** Keeps the push between two vertices in one place finite. */
const SOFTENING = 1e-4;

/** The vertices `order[start..end)`. The list of clusters is in preorder, and `next` is the first outside this one. */
interface Cluster {
  readonly start: number;
  readonly end: number;
  readonly x: number;
  readonly y: number;
  readonly mass: number;
  readonly radius: number;
  next: number;
}

export class Repulsion {
  private readonly order: Int32Array;
  private clusters: Cluster[] = [];
  /** x, y and mass of each thing that pushes on the leaf at hand. */
  private readonly pushers: Float64Array;

  constructor(
    private readonly at: Positions,
    private readonly masses: Float64Array,
  ) {
    this.order = indices(masses.length);
    this.pushers = new Float64Array(3 * masses.length);
  }

  /** Sets each vertex's force to the sum of mass / distance over the others, for each unit of its own mass. */
  push(forces: Positions): void {
    this.clusters = [];
    this.split(0, this.order.length);
    this.clusters.forEach((cluster, i) => cluster.next === i + 1 && this.pushOn(cluster, forces));
  }

  private split(start: number, end: number): void {
    const { order, masses, clusters } = this;
    const { xs, ys } = this.at;
    let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
    let [x, y, mass] = [0, 0, 0];
    for (let i = start; i < end; i++) {
      const vertex = order[i];
      left = Math.min(left, xs[vertex]);
      right = Math.max(right, xs[vertex]);
      top = Math.min(top, ys[vertex]);
      bottom = Math.max(bottom, ys[vertex]);
      x += masses[vertex] * xs[vertex];
      y += masses[vertex] * ys[vertex];
      mass += masses[vertex];
    }
    const radius = Math.sqrt((right - left) ** 2 + (bottom - top) ** 2) / 2;
    const cluster = { start, end, x: x / mass, y: y / mass, mass, radius, next: 0 };
    clusters.push(cluster);
    if (end - start > LEAF_SIZE) {
      const wide = right - left > bottom - top;
      const middle = this.partition(start, end, wide ? xs : ys, wide ? (left + right) / 2 : (top + bottom) / 2);
      this.split(start, middle);
      this.split(middle, end);
    }
    cluster.next = clusters.length;
  }

  private partition(start: number, end: number, coordinates: Float64Array, line: number): number {
    const { order } = this;
    let middle = start;
    for (let i = start; i < end; i++) {
      const vertex = order[i];
      if (coordinates[vertex] >= line) continue;
      order[i] = order[middle];
      order[middle++] = vertex;
    }
    return middle > start ? middle : (start + end) >> 1;
  }

  private pushOn(leaf: Cluster, forces: Positions): void {
    const { order, pushers } = this;
    const { xs, ys } = this.at;
    const length = this.findPushers(leaf);
    for (let i = leaf.start; i < leaf.end; i++) {
      const vertex = order[i];
      const x = xs[vertex];
      const y = ys[vertex];
      let across = 0;
      let down = 0;
      for (let k = 0; k < length; k += 3) {
        const dx = x - pushers[k];
        const dy = y - pushers[k + 1];
        const strength = pushers[k + 2] / (dx * dx + dy * dy + SOFTENING);
        across += dx * strength;
        down += dy * strength;
      }
      forces.xs[vertex] = across;
      forces.ys[vertex] = down;
    }
  }

  private findPushers(leaf: Cluster): number {
    const { order, masses, clusters, pushers } = this;
    const { xs, ys } = this.at;
    let length = 0;
    for (let i = 0; i < clusters.length;) {
      const { start, end, x, y, mass, radius, next } = clusters[i];
      if ((x - leaf.x) ** 2 + (y - leaf.y) ** 2 > (DISTANT * (radius + leaf.radius)) ** 2) {
        pushers[length++] = x;
        pushers[length++] = y;
        pushers[length++] = mass;
        i = next;
      } else if (next === ++i) {
        for (let k = start; k < end; k++) {
          pushers[length++] = xs[order[k]];
          pushers[length++] = ys[order[k]];
          pushers[length++] = masses[order[k]];
        }
      }
    }
    return length;
  }
}
