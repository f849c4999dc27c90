// There is no project to deploy to, so a script stands in for the Firebase CLI and logs its calls.
export const standIn = `
  const fs = require('node:fs');
  const [command] = process.argv.slice(2);
  fs.appendFileSync(process.env.CALLS, process.argv.slice(2).join(' ') + '\\n');
  if (command === 'functions:secrets:access') console.log('A notice that is as long as a key must be\\n' + process.env.SECRET);
  if (command === 'functions:secrets:set') fs.writeFileSync(process.env.CALLS + '.stored', fs.readFileSync(0));
  if (command === 'deploy' && process.env.ANSWERED) fs.appendFileSync('functions/.env.some-shop', process.env.ANSWERED);
  if (command === '--version') console.log('the stand-in, given ' + process.argv.slice(2));
  if (command === 'functions:list') console.log(process.env.LISTED ?? '{"result":[]}');
  const sites = [{ name: 'projects/p/sites/other' }, { name: 'projects/p/sites/shop-1f', type: 'DEFAULT_SITE' }];
  if (command === 'hosting:sites:list') console.log(JSON.stringify({ result: { sites } }));
  if (process.argv.includes('--debug')) console.log(process.env.DEBUG_OUTPUT ?? '');
  if (command === 'deploy' && process.env.DEBUG_LOG) fs.writeFileSync('firebase-debug.log', process.env.DEBUG_LOG);
  process.exit(command === process.env.FAILING ? 1 : 0);
`;

// Each deploy loads the built functions, always with the same result. One test lets it.
export const skipLoading = `--import=data:text/javascript,/lib.index.js$/.test(process.argv[1])&&process.exit()`;

export const listing = (...names) => ({
  LISTED: JSON.stringify({
    result: names.map((name) => ({ id: name.split('@')[0], region: name.split('@')[1] })),
  }),
});
