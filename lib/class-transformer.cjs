// The one door to class-transformer. It takes longer to import than all of this package, so it is
// loaded at first need. This file is CommonJS, and is not bundled, because only a plain `require` is
// both synchronous and seen by an app's bundler, which must give it the same copy as the app.

// A bundler may give the app another build than the one in cjs/, and leaves no file name here.
const isBundled = !String(module.filename).endsWith('class-transformer.cjs');

const ROOT = /class-transformer[\\/]cjs[\\/]index\.js$/;

function attempt(load) {
  try {
    return load();
  } catch (error) {
    if (error.code !== 'MODULE_NOT_FOUND') throw error;
    throw new Error(
      'class-transformer is not installed; it is a peer dependency, so add it: npm install class-transformer',
    );
  }
}

const whole = () => attempt(() => require('class-transformer'));

exports.classTransformer = whole;

// Masking needs only its store of metadata, which is 4 of its 30 files.
exports.transformDecorator = () =>
  isBundled
    ? whole().Transform
    : attempt(() => require('class-transformer/cjs/decorators/transform.decorator')).Transform;

exports.loadedStorage = () => {
  if (isBundled) return undefined;
  try {
    // Resolving a name reads the disk, and most apps have loaded no decorator of it but ours.
    const isUsed = Object.keys(require.cache).some((path) => ROOT.test(path));
    if (!isUsed) return undefined;
    return require.cache[require.resolve('class-transformer/cjs/storage')]?.exports
      .defaultMetadataStorage;
  } catch {
    return undefined;
  }
};
