import { StoreError } from '../errors.js';
import { importPackage } from './import.js';

/** Loads an optional peer. */
export async function loadDriver<Driver>(name: string, advice: string): Promise<Driver> {
  try {
    return (await importPackage(name)) as Driver;
  } catch (cause) {
    throw new StoreError(`The package ${name} could not be loaded. ${advice}`, { cause });
  }
}
