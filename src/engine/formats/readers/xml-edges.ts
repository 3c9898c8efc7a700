import type { GraphBuilder } from '../builder/graph-builder';
import type { Span, Token } from '../text/source';
import { required, type Element } from '../text/xml';

/** What GraphML and GEXF share: edges with a source and a target, and attributes that are declared with defaults. */
export class XmlEdges {
  private readonly names = new Map<string, string>();
  private readonly defaults = new Map<string, Token>();

  constructor(private readonly builder: GraphBuilder) {}

  declareAttribute(id: string, name: string, at: Span): void {
    if (this.builder.entries > 0) {
      throw this.builder.source.error('Edge attributes must be declared before the edges.', at);
    }
    this.names.set(id, name);
    this.builder.weights.attribute(name); // keeps the declared spelling
  }

  /** An id that was never declared serves as its own name. */
  nameOf(id: string): string {
    return (this.names.get(id) ?? id).toLowerCase();
  }

  setDefault(id: string, value: Token): void {
    if (this.builder.weights.attribute(this.names.get(id) ?? id)) this.defaults.set(this.nameOf(id), value);
  }

  /** `values` are by `nameOf`. */
  add(element: Element, whole: Span, values: ReadonlyMap<string, Token>, isArc: boolean | undefined): void {
    const { builder } = this;
    const { source, vertices } = builder;
    builder.addEdge(
      vertices.mention(required(source, element, 'source')),
      vertices.mention(required(source, element, 'target')),
      whole,
      isArc,
    );
    for (const [name, value] of values) builder.setAttribute(name, value);
    for (const [name, value] of this.defaults) if (!values.has(name)) builder.setAttribute(name, value);
  }
}
