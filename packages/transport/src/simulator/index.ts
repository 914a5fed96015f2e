export type { NetworkConditions } from './conditions.ts';
export type { SimulatorErrorCode } from './errors.ts';
export type { DatagramInterceptor } from './fabric.ts';
export { SimulatedNetwork, type SimulatedNetworkOptions } from './simulated-network.ts';
