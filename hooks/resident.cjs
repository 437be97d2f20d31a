// The resident guard, which mault start and mault run pass to the client as an MCP server.
require(`${__dirname}/../dist/resident.cjs`).serve('claude');
