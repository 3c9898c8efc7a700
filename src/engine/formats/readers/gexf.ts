import type { GraphBuilder } from '../builder/graph-builder';
import type { Format } from '../format';
import { plainNumber } from '../text/numbers';
import type { Token } from '../text/source';
import { miscount } from '../text/messages';
import { located, required, walkXml, type Element, type XmlVisitor } from '../text/xml';
import { XmlEdges } from './xml-edges';

/** Gephi's Graph Exchange XML Format, 1.0 to 1.3. A dynamic graph is read as the union of all its moments. */
export const gexf: Format = {
  name: 'gexf',
  title: 'GEXF',
  extensions: ['.gexf'],
  read(builder) {
    walkXml(builder.source, 'gexf', new GexfVisitor(builder));
    builder.vertices.checkAllDeclared();
  },
};

/** An open `<nodes>` or `<edges>`. Nodes may nest, and a count may or may not include the nested ones. */
interface List {
  readonly declared?: number;
  children: number;
  descendants: number;
}

class GexfVisitor implements XmlVisitor {
  private readonly edges: XmlEdges;
  private readonly lists: List[] = [];
  private readonly openVertices: number[] = [];
  private readonly values = new Map<string, Token>();
  /** By id, the names of the nodes' attributes; and by name, their defaults. */
  private readonly nodeAttributes = new Map<string, string>();
  private readonly nodeDefaults = new Map<string, Token>();
  private edgeType?: string;

  constructor(private readonly builder: GraphBuilder) {
    this.edges = new XmlEdges(builder);
  }

  open(element: Element): void {
    const { source, vertices } = this.builder;
    const { name, attributes, parent } = element;
    if (name === 'graph') this.edgeType = attributes.defaultedgetype;
    else if (name === 'nodes' || name === 'edges') this.openList(element);
    else if (isAttributeOf('node', element))
      this.nodeAttributes.set(attributes.id ?? '', attributes.title ?? attributes.id ?? '');
    else if (name === 'attvalue' && parent?.parent?.name === 'node') {
      const id = attributes.for ?? attributes.id ?? '';
      vertices.describe(this.openVertices[this.openVertices.length - 1], () => [
        [this.nodeAttributes.get(id) ?? id, located(source, element, 'value', attributes.value ?? '')],
      ]);
    } else if (name === 'node') {
      const vertex = vertices.declareOnce(required(source, element, 'id'), element);
      vertices.label(vertex, attributes.label);
      vertices.describe(vertex, () => this.nodeDefaults);
      this.openVertices.push(vertex);
    } else if (name === 'position' && parent?.name === 'node') {
      // Gephi's y grows upwards.
      const vertex = this.openVertices[this.openVertices.length - 1];
      vertices.place(vertex, plainNumber(attributes.x ?? ''), 0 - plainNumber(attributes.y ?? ''));
    } else if (name === 'edge') {
      this.values.clear();
      for (const key of ['weight', 'label']) {
        if (key in attributes) this.values.set(key, required(source, element, key));
      }
    } else if (name === 'attvalue' && parent?.parent?.name === 'edge') this.readValue(element);
    else if (isAttributeOf('edge', element)) {
      const id = required(source, element, 'id').text;
      this.edges.declareAttribute(id, attributes.title ?? id, element);
    }
  }

  close(element: Element, content: Token): void {
    const { name, parent } = element;
    if (name === 'node') this.openVertices.pop();
    else if (name === 'edge')
      this.edges.add(element, content, this.values, (element.attributes.type ?? this.edgeType) === 'directed');
    else if (name === 'nodes' || name === 'edges') this.closeList(element);
    else if (name === 'default' && parent && isAttributeOf('edge', parent))
      this.edges.setDefault(parent.attributes.id ?? '', content);
    else if (name === 'default' && parent && isAttributeOf('node', parent))
      this.nodeDefaults.set(this.nodeAttributes.get(parent.attributes.id ?? '') ?? '', content);
    if (parent?.name === `${name}s` && (name === 'node' || name === 'edge')) {
      this.lists[this.lists.length - 1].children++;
    }
  }

  private readValue(element: Element): void {
    const { source } = this.builder;
    const { attributes } = element;
    // Version 1.0 has `id` where later ones have `for`.
    const name = this.edges.nameOf(attributes.for ?? attributes.id ?? '');
    const isTimed = 'start' in attributes || 'end' in attributes || 'timestamp' in attributes;
    if (isTimed && this.values.has(name)) source.noticeOnce('Where a value changes over time, took the last.', element);
    this.values.set(name, required(source, element, 'value'));
  }

  private openList(element: Element): void {
    const { source, vertices } = this.builder;
    const declared =
      'count' in element.attributes ? source.count(required(source, element, 'count'), element.name) : undefined;
    if (element.name === 'nodes') vertices.checkCount(declared ?? 0, element);
    else this.builder.checkCount(declared ?? 0, element);
    this.lists.push({ declared, children: 0, descendants: 0 });
  }

  private closeList(element: Element): void {
    const [{ declared, children, descendants }] = this.lists.splice(-1);
    const outer = this.lists.at(-1);
    if (outer && element.name === 'nodes') outer.descendants += children + descendants;
    if (declared === undefined || declared === children || declared === children + descendants) return;
    throw this.builder.source.error(miscount(declared, children, element.name.slice(0, -1)), element);
  }
}

function isAttributeOf(kind: string, { name, parent }: Element): boolean {
  return name === 'attribute' && parent?.attributes.class === kind;
}
