// The one door to the `yaml` package, which only a YAML file needs. As in class-transformer.cjs, a
// plain `require` is both synchronous and seen by an app's bundler, which lets it fail inside a `try`.
exports.loadYaml = () => {
  try {
    return require('yaml');
  } catch (error) {
    if (error.code === 'MODULE_NOT_FOUND' || /["']yaml["']/.test(error.message)) return undefined;
    throw error;
  }
};
