export { residentPlugin } from '../hosts/resident';
export { serve } from '../resident/serve';
