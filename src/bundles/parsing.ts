export * from '../policy/parse';
export * from '../state/queue/claims';
export * from '../state/session-schema';
