export * from '../checks/rulebook/parse';
