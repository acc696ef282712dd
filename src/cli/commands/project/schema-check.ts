// Checks a value against the few keywords of JSON Schema that poly65.json needs. A general validator takes longer to
// load and compile than a whole build takes, and cannot say which name was meant.

import { alternatives } from "../../../base/text.js";
import { didYouMean } from "../../../diagnostics/suggestions.js";

const TYPE_NAMES = {
  string: "a string",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
} as const;
type JsonType = keyof typeof TYPE_NAMES;

export interface Schema {
  readonly $schema?: string;
  readonly title?: string;
  readonly description?: string;
  readonly type?: JsonType | readonly JsonType[];
  readonly enum?: readonly string[];
  readonly minLength?: 1;
  readonly minItems?: 1;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly multipleOf?: 1;
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | false;
  readonly required?: readonly string[];
}

function suggestion(word: unknown, choices: readonly string[]): string {
  const [guess] = typeof word === "string" ? didYouMean(word, choices) : [];
  return guess?.message ?? `choose ${alternatives(choices)}`;
}

function memberMistakes(value: object, schema: Schema, path: string): string[] {
  const { properties = {}, additionalProperties, required = [] } = schema;
  const missing = required.filter((key) => !Object.hasOwn(value, key)).map((key) => `${path} lacks "${key}"`);
  const wrong = Object.entries(value).flatMap(([key, member]) => {
    const place = path === "" ? key : `${path}.${key}`;
    const expected = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    return expected
      ? mistakesIn(member, expected, place)
      : `${place} is unknown; ${suggestion(key, Object.keys(properties))}`;
  });
  return [...missing, ...wrong];
}

/** Gives one sentence for each mistake. `path` is the way to the value, such as `sources[0].output`. */
export function mistakesIn(value: unknown, schema: Schema, path = ""): string[] {
  if (schema.enum) {
    const isChoice = schema.enum.some((choice) => choice === value);
    return isChoice ? [] : [`${path} cannot be ${JSON.stringify(value)}; ${suggestion(value, schema.enum)}`];
  }
  const types = [schema.type ?? []].flat();
  const type = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
  if (!types.some((each) => each === type)) {
    return [`${path || "the file"} must be ${alternatives(types.map((each) => TYPE_NAMES[each]))}`];
  }
  const { minimum = -Infinity, maximum = Infinity, multipleOf } = schema;
  if (typeof value === "number" && (value < minimum || value > maximum || (multipleOf && !Number.isInteger(value)))) {
    return [`${path} must be a whole number from ${minimum} to ${maximum}`];
  }
  const isEmptyList = Array.isArray(value) && value.length === 0;
  if ((value === "" && schema.minLength) || (isEmptyList && schema.minItems)) return [`${path} cannot be empty`];
  if (Array.isArray(value)) return value.flatMap((item, index) => mistakesIn(item, schema.items!, `${path}[${index}]`));
  return type === "object" ? memberMistakes(value as object, schema, path) : [];
}
