export * from '../flow/merge/pull-gate';
export * from '../flow/queue/for-hooks';
