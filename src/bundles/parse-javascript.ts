export * from '../checks/code/javascript/parse';
