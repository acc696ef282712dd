import { conformanceSuite } from "../support/conformance.js";

conformanceSuite("osdk");
