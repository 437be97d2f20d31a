export * from '../flow/merge/github/gate';
export * from '../flow/queue/for-hooks';
