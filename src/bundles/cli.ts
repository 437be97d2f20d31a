export { main } from '../cli/main';
export { makeReceipt } from '../flow/lasting/make';
export { obey } from '../orders/obey';
