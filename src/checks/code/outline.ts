// What the detectors know of a file's code, whatever its language. Offsets count UTF-16 units from the start.
import type { NameKind } from '../rulebook/model';

export interface Import {
  /** As written: `./cart`, `moment/locale/de`, `..models`. */
  module: string;
  /** What is taken from it by name. */
  names: string[];
  offset: number;
}

export interface Call {
  /** The dotted callee, such as `console.log`. A receiver that has no name is `?`. */
  name: string;
  offset: number;
}

export interface Declaration {
  /** A `binding` could rightly be named as a variable, a constant or a class. */
  kind: Exclude<NameKind, 'file'> | 'method' | 'component' | 'binding';
  name: string;
  offset: number;
}

export interface Range {
  offset: number;
  end: number;
}

export interface Span extends Range {
  name: string;
  /** Where its parameters end. */
  body: number;
}

/** A string or a whole number. In a template, each interpolation is `${}`. */
export interface Literal extends Range {
  value: string;
}

export interface Export {
  name: string;
  kind: string;
}

export interface Outline {
  imports: Import[];
  /** From a local name to the dotted name that it was imported as. */
  aliases: Map<string, string>;
  /** Calls, constructions and base classes. */
  calls: Call[];
  declarations: Declaration[];
  functions: Span[];
  literals: Literal[];
  /** Comments, docstrings and markup. */
  nonCode: Range[];
  /** What is compiled only for tests, in a file that is otherwise source. */
  inlineTests: Range[];
  /** Places where type checking is switched off. */
  typeHoles: { name: string; offset: number; isOftenForced?: boolean }[];
  /** Undefined for a language whose exports we cannot tell. */
  exports: Export[] | undefined;
  /** False when the file holds only types, imports and re-exports. */
  hasBehaviour: boolean;
  /** False when it has no function that does something, and no branch or loop: constants, records, wiring. */
  hasLogic: boolean;
}

export interface SyntaxFault {
  reason: string;
  offset: number;
}

export type Parse = (text: string, path: string) => Outline | SyntaxFault;

export const INTERPOLATION = '${}';

export function emptyOutline(): Outline {
  return {
    imports: [],
    aliases: new Map(),
    calls: [],
    declarations: [],
    functions: [],
    literals: [],
    nonCode: [],
    inlineTests: [],
    typeHoles: [],
    exports: [],
    hasBehaviour: false,
    hasLogic: false,
  };
}
