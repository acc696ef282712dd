// Checks of types at run time, for callers in plain JavaScript. A check takes a value and the words that name it, and
// throws a `TypeError` if the type is wrong. The last two check values, and throw a `RangeError`.

import { alternatives } from "../../base/text.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";

export type Check = (value: unknown, name: string) => void;
export type Fields = Readonly<Record<string, Check>>;

/** Unlike `instanceof`, this knows an object from another realm, such as a frame or a test runner's sandbox. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function describe(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  const type = typeof value === "object" ? classOf(value) : typeof value;
  if (type === "Promise") return "a Promise: poly65 does not wait for one";
  return `${/^[aeio]/i.test(type) ? "an" : "a"} ${type}`;
}

export function kind(wanted: string, accepts: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!accepts(value)) throw new TypeError(`${name} must be ${wanted}, not ${describe(value)}`);
  };
}

function isBytes(value: unknown): boolean {
  return ArrayBuffer.isView(value) && ["Uint8Array", "Uint8ClampedArray"].includes(classOf(value));
}

function isList(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

export const string = kind("a string", (value) => typeof value === "string");
export const number = kind("a number", (value) => typeof value === "number");
export const callback = kind("a function", (value) => typeof value === "function");
export const object = kind("an object", (value) => ["Object", "Module"].includes(classOf(value)));
export const bytes = kind("a Uint8Array", isBytes);
export const textOrBytes = kind("a string or a Uint8Array", (value) => typeof value === "string" || isBytes(value));
export const scalar = kind("a string, a number or a boolean", (value) =>
  ["string", "number", "bigint", "boolean"].includes(typeof value),
);

const byte = kind("a number from 0 to 255", (value) => typeof value === "number" && value === (value & 0xff));
const list = kind("an array", (value) => Array.isArray(value) || (isList(value) && classOf(value) !== "Map"));

export function optional(check: Check): Check {
  return (value, name) => {
    if (value !== undefined && value !== null) check(value, name);
  };
}

/** A set or a typed array will do as well. An iterator is let through unread, since it can be read only once. */
export function listOf(check: Check): Check {
  return (value, name) => {
    list(value, name);
    if (!isList(value) || "next" in value) return;
    let index = 0;
    for (const item of value) check(item, `${name}[${index++}]`);
  };
}

/** A plain array will do for bytes that are only read one by one. */
export const bytesOrArray: Check = (value, name) => (Array.isArray(value) ? listOf(byte) : bytes)(value, name);

export function recordOf(check: Check): Check {
  return (value, name) => {
    object(value, name);
    for (const [key, item] of Object.entries(Object(value))) check(item, `${name}.${key}`);
  };
}

export function objectWith(fields: Fields): Check {
  return (value, name) => {
    object(value, name);
    for (const [key, check] of Object.entries(fields)) check(Reflect.get(Object(value), key), `${name}.${key}`);
  };
}

/** Gives a copy in which an option that is null is left out, and a list is an array. */
export function options<Options extends object>(given: Options, fields: Fields): Options {
  object(given, "options");
  const entries = Object.entries(fields).map(([key, check]) => {
    const option: unknown = Reflect.get(given, key) ?? undefined;
    const value = isList(option) && classOf(option) !== "Map" ? [...option] : option;
    optional(check)(value, `options.${key}`);
    return [key, value];
  });
  return { ...given, ...Object.fromEntries(entries) };
}

export function choice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new RangeError(`the option ${option} takes ${alternatives(choices)}, not "${value}"`);
}

export function address(option: string, value: number | undefined): void {
  if (value === undefined || (Number.isInteger(value) && value >= 0 && value <= LAST_ADDRESS)) return;
  throw new RangeError(`the option ${option} takes a number from 0 to ${LAST_ADDRESS}, not ${JSON.stringify(value)}`);
}
