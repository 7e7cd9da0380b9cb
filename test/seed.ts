import fc from 'fast-check';

// Property tests repeat exactly. Set SEED to try other inputs.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
