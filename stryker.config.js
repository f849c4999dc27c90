// `npm run mutate`: changes the compiled rules one small step at a time, and sees whether the
// in-memory tests notice.

/** The pure rules. */
const rules = [
  'functions/lib/features/*/{rules,commands,model,views,ids,numbers,money}.js',
  'functions/lib/features/*/rules/*.js',
  'functions/lib/engine/refusal.js',
  'functions/lib/client/shuffle.js',
];

export default {
  mutate: rules,
  plugins: ['./functions/test/support/stryker-runner.js'],
  testRunner: 'rules',
  // Modules that have been loaded again are never freed.
  maxTestRunnerReuse: 200,
  coverageAnalysis: 'perTest',
  // What is copied into the sandbox.
  ignorePatterns: [
    '**',
    '!/package.json',
    '!/functions/{package.json,lib/**/*.js,test/**/*.js}',
    '!/scripts/dev/lib/chaos/page-waits.js',
  ],
  disableTypeChecks: false,
  tempDirName: '.stryker/sandbox',
  cleanTempDir: 'always',
  reporters: ['clear-text', 'progress', 'html', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  htmlReporter: { fileName: '.stryker/report.html' },
  jsonReporter: { fileName: '.stryker/report.json' },
};
