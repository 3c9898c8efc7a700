import type { GraphBuilder } from '../builder/graph-builder';
import type { Format } from '../format';
import { plainNumber } from '../text/numbers';
import { ONLY_FIRST_GRAPH, type Source, type Token } from '../text/source';
import { located, required, walkXml, type Element, type XmlVisitor } from '../text/xml';
import { XmlEdges } from './xml-edges';

/** GraphML, with key defaults, nested graphs and yEd's labels and positions. */
export const graphml: Format = {
  name: 'graphml',
  title: 'GraphML',
  extensions: ['.graphml', '.xml'],
  // Any other XML is best told that it is not GraphML.
  read(builder) {
    walkXml(builder.source, 'graphml', new GraphmlVisitor(builder));
    builder.vertices.checkAllDeclared();
  },
};

/** A node or an edge that is still open. Either may hold a graph. */
interface Item {
  readonly element: Element;
  readonly vertex?: number;
  readonly values: Map<string, Token>;
}

class GraphmlVisitor implements XmlVisitor {
  private readonly edges: XmlEdges;
  private readonly nodeKeys = new Map<string, string>();
  private readonly nodeDefaults = new Map<string, Token>();
  private readonly items: Item[] = [];
  /** The outermost open element whose content is not part of the graph's structure. */
  private opaque?: Element;
  private graphs = 0;

  constructor(private readonly builder: GraphBuilder) {
    this.edges = new XmlEdges(builder);
  }

  open(element: Element): void {
    if (this.opaque) return;
    const { source, vertices } = this.builder;
    switch (element.name) {
      case 'key':
        return this.declareKey(element);
      case 'graph':
        if (element.parent?.parent || ++this.graphs === 1) return;
        source.noticeOnce(ONLY_FIRST_GRAPH, element);
        this.opaque = element;
        return;
      case 'node':
        this.items.push({
          element,
          vertex: vertices.declareOnce(required(source, element, 'id'), element),
          values: new Map(),
        });
        return;
      case 'edge':
        this.items.push({ element, values: inlineValues(source, element) });
        return;
      case 'hyperedge':
        throw source.error('Hyperedges are not supported: an edge must have two ends.', element);
      case 'locator':
        throw source.error('This part of the graph is in another file, which is not fetched.', element);
      case 'data':
        this.opaque = element;
    }
  }

  close(element: Element, content: Token): void {
    const item = this.items.at(-1);
    if (this.opaque) {
      if (item && this.opaque.parent === item.element) this.readData(item, element, content);
      if (element === this.opaque) this.opaque = undefined;
    } else if (element === item?.element) {
      this.items.pop();
      if (item.vertex === undefined) this.edges.add(element, content, item.values, isArc(element));
      else this.describeNode(item.vertex, item.values);
    } else if (element.name === 'default' && element.parent?.name === 'key') {
      const id = required(this.builder.source, element.parent, 'id').text;
      if (isFor('edge', element.parent)) this.edges.setDefault(id, content);
      if (isFor('node', element.parent)) this.nodeDefaults.set(this.nodeKeys.get(id) ?? id, content);
    }
  }

  private declareKey(key: Element): void {
    const id = required(this.builder.source, key, 'id').text;
    const name = key.attributes['attr.name'] ?? id;
    if (isFor('edge', key)) this.edges.declareAttribute(id, name, key);
    if (isFor('node', key)) this.nodeKeys.set(id, name.toLowerCase());
  }

  /** `element` is a `<data>`, or something of yEd's inside one. */
  private readData({ vertex, values }: Item, element: Element, content: Token): void {
    if (element === this.opaque) {
      const key = required(this.builder.source, element, 'key').text;
      values.set(vertex === undefined ? this.edges.nameOf(key) : (this.nodeKeys.get(key) ?? key), content);
    } else if (/^(?:Node|Edge)Label$/.test(element.name) && content.text !== '' && !values.has('label')) {
      values.set('label', content);
    } else if (element.name === 'Geometry' && !values.has('Geometry x')) {
      for (const axis of ['x', 'y'])
        values.set(`Geometry ${axis}`, { ...content, text: element.attributes[axis] ?? '' });
    }
  }

  private describeNode(vertex: number, values: Map<string, Token>): void {
    const { vertices } = this.builder;
    const textOf = (name: string): string => values.get(name)?.text ?? '';
    vertices.label(vertex, textOf('label') || textOf('name'));
    vertices.describe(vertex, () =>
      [...new Map([...this.nodeDefaults, ...values])].filter(([name]) => !name.startsWith('Geometry')),
    );
    // y grows downwards in yEd, and upwards in the data of Gephi, igraph and maps.
    const [prefix, down] = values.has('Geometry x') ? ['Geometry ', 1] : ['', -1];
    vertices.place(vertex, plainNumber(textOf(`${prefix}x`)), down * plainNumber(textOf(`${prefix}y`)));
  }
}

function isArc({ attributes: { directed }, parent }: Element): boolean {
  return directed === undefined ? parent?.attributes.edgedefault === 'directed' : /^(?:true|1)$/.test(directed);
}

function isFor(kind: string, key: Element): boolean {
  return [kind, 'all'].includes(key.attributes.for ?? 'all');
}

/** Some programs write `<edge weight="2">`, although GraphML has no such attribute. */
function inlineValues(source: Source, element: Element): Map<string, Token> {
  const { attributes } = element;
  const values = new Map<string, Token>();
  for (const name in attributes) {
    if (!/^(?:id|directed|source|target)(?:port)?$/.test(name)) {
      values.set(name.toLowerCase(), located(source, element, name, attributes[name] ?? ''));
    }
  }
  return values;
}
