// The types of names, for the features that define or call them.

export { type Callee, MadsSymbol, type Role } from "./statements.js";
