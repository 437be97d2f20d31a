export { main } from '../cli/main';
export { obey } from '../orders/obey';
