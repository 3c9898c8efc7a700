import { SaxesParser } from 'saxes';
import type { Source, Span, Token } from './source';
import { quote } from './messages';

/** Its span is that of the opening tag. */
export interface Element extends Span {
  /** Without its namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent?: Element;
}

export interface XmlVisitor {
  open(element: Element): void;
  /** `content` is the text that stands directly in the element, trimmed, and spans the whole element. */
  close(element: Element, content: Token): void;
}

/** Streams through an XML document. Only the five built-in entities are known: none is fetched or expanded. */
export function walkXml(source: Source, root: string, visitor: XmlVisitor): void {
  const { text } = source;
  const skipped = text.length - text.trimStart().length;
  const parser = new SaxesParser({ position: false, xmlns: false });
  const offset = (): number => Math.min(text.length, skipped + parser.position);
  const contents: string[] = [];
  let current: Element | undefined;
  let isAtEnd = false;

  parser.on('error', ({ message }) => {
    if (isAtEnd) throw source.cutShort(current ? `<${current.name}>` : 'a tag');
    const cause = message.includes('undefined entity') ? 'entities that a document defines are not expanded.' : message;
    throw source.error(`This is not well-formed XML: ${cause}`, { start: offset() - 1, end: offset() });
  });
  parser.on('opentag', (tag) => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    const end = offset();
    current = { name, attributes: tag.attributes, parent: current, start: text.lastIndexOf('<', end - 1), end };
    if (!current.parent && name !== root) {
      throw source.error(`The root of this XML file is ${quote(name)}, not ${quote(root)}.`, current);
    }
    source.checkNesting(contents.push(''), current);
    visitor.open(current);
  });
  const addText = (more: string): void => {
    if (current && /\S/.test(more)) contents[contents.length - 1] += more;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    if (!current) return;
    visitor.close(current, { text: contents.pop()?.trim() ?? '', start: current.start, end: offset() });
    current = current.parent;
  });
  parser.write(text.slice(skipped));
  isAtEnd = true;
  parser.close();
}

/** An attribute that the element must have. */
export function required(source: Source, element: Element, attribute: string): Token {
  const text = element.attributes[attribute];
  if (text === undefined) throw source.error(`This <${element.name}> has no ${attribute}.`, element);
  return located(source, element, attribute, text);
}

/** The parser gives no place for an attribute, so its span is the opening tag unless an editor will show it. */
export function located(source: Source, { start, end }: Span, attribute: string, text: string): Token {
  const attributes = source.marks ? source.text.slice(start, end).matchAll(/([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g) : [];
  for (const { 0: whole, 1: name, 2: value, index } of attributes) {
    if (name === attribute)
      return { text, start: start + index + whole.length - value.length, end: start + index + whole.length };
  }
  return { text, start, end };
}
