import { beforeEach } from "vitest";
import { need } from "./postgres.js";

// Before the test begins, since a property test would take the skip for a failure, and try to shrink it.
beforeEach(() => need("postgres"));
