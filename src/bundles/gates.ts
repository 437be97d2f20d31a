export * from '../checks/gates/all';
