require('./door.cjs').enter(require('./copilot-door.cjs').door);
