// Where xa reads a statement otherwise than it looks, the converted source must give xa's bytes.
import { expect, test } from "vitest";
import { converted, rebuilt } from "./support.js";

const SOURCE = `first = 1
#define ONE 1
#define ADD(c) adc #c
 *= $2000
other = 2
 .byt "a",first,"bc",other,"de",ONE,"f"
 .aasc "a",other,"bc"
 adc #ONE+"a"
 ADD("b")
 ldx $0340,x
`;
const BYTES = "41 01 62 63 02 44 45 01 46 61 02 42 43 69 62 69 62 be 40 03";

test.each(["xasm", "atasm", "mac65"])("text and indexes keep xa's bytes in %s", (to) => {
  const conversion = converted("xa", to, SOURCE, { dialectOptions: { charset: "PETSCII" } });
  const bytes = rebuilt(conversion, to).segments.flatMap((segment) => [...segment.bytes]);
  expect(Buffer.from(bytes).toString("hex")).toBe(BYTES.replaceAll(" ", ""));
});
