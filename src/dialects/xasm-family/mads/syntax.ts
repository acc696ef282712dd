// The types with which a feature writes its rows: those of the parser, and those of what it makes.

export type { BodyGrammar, Directive, LeafSyntax } from "./parser.js";
export {
  type Call,
  type Leaf,
  type MadsExpression,
  MadsLine,
  makeLine,
  NOTHING,
  type Statement,
  type Word,
} from "./statements.js";
