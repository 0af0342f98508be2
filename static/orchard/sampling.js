// Look-ups in the handbook's tables, which come from the server with each claim.
const sampleRule = (claim, trees) => claim.table_a.findLast((rule) => trees >= rule.from_trees);

export function minimumSample(claim, trees) {
  const { least, percent } = sampleRule(claim, trees);
  return Math.min(trees, Math.max(least, Math.ceil((trees * percent) / 100)));
}

export const pickingPattern = (claim, trees) => sampleRule(claim, trees).pattern;

// Null for a stand so small that every tree is counted.
export const plotLayout = (claim, acres) =>
  acres < claim.fewest_plot_acres ? null : claim.table_c.find((row) => acres <= row.up_to_acres);

export const stageByDiameter = (claim, inches) =>
  claim.stages.find(({ largest }) => largest === null || inches <= largest).stage;

export const stageRow = (claim, stage) => claim.stages.find((row) => row.stage === stage);
