# The reader of results checks them against the published schema.
EMBEDDED += docs/schemas/result.schema.json
