import type { Output } from '../js/api.ts';

export type Session = Output<'GET /v1/session'>;
export type Feature = keyof Session['features'];

let current: Session;

/** The shell sets it before it draws any screen. */
export function setSession(value: Session): void {
  current = value;
}

export const session = (): Session => current;
export const isAdmin = (): boolean => current.roles.includes('admin');
export const isOn = (feature: Feature): boolean => current.features[feature];
