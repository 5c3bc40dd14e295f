// Places where an app may run, as settings for `runInNode`. Each `prepare` gets the loader of its fixture.

export const FROZEN = { flags: ['--frozen-intrinsics'] };

export const SES = {
  prepare: (load) => {
    load('ses');
    (globalThis as any).lockdown({
      overrideTaming: 'severe',
      errorTrapping: 'none',
      consoleTaming: 'unsafe',
    });
  },
};

export const ZONE = {
  prepare: (load) => {
    load('source-map-support').install({ handleUncaughtExceptions: false });
    load('zone.js/node');
    load('zone.js/plugins/zone-error');
  },
};

export const NO_FUNCTION_TEXT = {
  prepare: () => {
    // As on Hermes.
    Function.prototype.toString = () => 'function () { [bytecode] }';
  },
};
