const { writeFileSync } = require('node:fs');
const { recordSearch } = require('./commonjs/record.js');

test('reports a search', async () => {
  const report = await recordSearch();
  writeFileSync('report.json', JSON.stringify(report));
  expect(report.actions).toHaveLength(3);
});
