import { join } from 'node:path';

/** True when run from the sources, and false from the compiled `dist/lib` of a package. */
export const IS_SOURCE: boolean = import.meta.filename.endsWith('.ts');

export const PACKAGE_ROOT: string = join(import.meta.dirname, IS_SOURCE ? '../..' : '../../..');
