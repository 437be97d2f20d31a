export * from '../checks/code/python/parse';
