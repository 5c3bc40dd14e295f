// A module of constants, for tests of what `ofType` is given through an import.
export const LOAD = 'LOAD';
export const ALL = [LOAD, 'SAVE'];
export const load = () => ({ type: LOAD });
