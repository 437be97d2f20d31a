export { reachedBy } from '../checks/pyramid/reach/reach';
