// Writes schemas/ again. A test fails when it is out of date.
import { writeFileSync } from "node:fs";
import { jsonSchemas } from "../commands/json-schemas.js";
import { formatJson } from "../reports/formats/json.js";

for (const [name, schema] of jsonSchemas()) writeFileSync(`schemas/${name}`, formatJson(schema));
