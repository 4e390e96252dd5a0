// Writes schemas/ again. A test fails when it is out of date.
import { writeFileSync } from "node:fs";
import { formatJson } from "../dist/reports/json.js";
import { jsonSchemas } from "../dist/runner/json-schemas.js";

for (const [name, schema] of jsonSchemas()) writeFileSync(`schemas/${name}`, formatJson(schema));
