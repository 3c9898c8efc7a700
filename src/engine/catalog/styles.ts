/** The vocabulary of pictures. It says what things mean; the webview decides colours and sizes from the theme. */

export interface VertexStyle {
  /** Things of one group share a colour. */
  readonly group?: number;
  /** A place on a scale of colours, from 0 to 1. */
  readonly level?: number;
  readonly shape?: 'square' | 'diamond' | 'triangle' | 'star';
  /** Shown after the name. */
  readonly badge?: string;
  readonly faint?: boolean;
}

export interface EdgeStyle {
  readonly stroke: 'hidden' | 'faint' | 'plain' | 'bold' | 'fresh' | 'dotted' | 'dashed';
  readonly group?: number;
  /** `forward` is from the edge's source to its target. */
  readonly arrow?: 'forward' | 'backward';
  readonly badge?: string;
}

export interface LegendEntry {
  readonly text: string;
  readonly vertex?: VertexStyle;
  readonly edge?: EdgeStyle;
}
