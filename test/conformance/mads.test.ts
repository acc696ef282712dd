import { conformanceSuite } from "../support/conformance.js";

conformanceSuite("mads");
