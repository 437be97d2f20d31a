require('./all-events.cjs').enter(require('./copilot-client.cjs').client);
