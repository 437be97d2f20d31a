export * from '../checks/pyramid/reach/reach';
