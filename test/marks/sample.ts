export const csv = (name, ...lines) => ({ name, bytes: Buffer.from(`${lines.join('\n')}\n`) });

export const HEADER = 'id,team,section,integration,review,structure,participation';

export const teams = [
  {
    name: 'Team 1',
    members: [
      { id: '001', name: 'Ada Byron', email: 'ada@uni.example', lmsIds: { canvas: '41', sis: '001', login: 'abyron' } },
      { id: '002', name: 'Thomas Müller', email: 'tm@uni.example' },
      { id: '003', name: '=1+1', email: null },
    ],
  },
  {
    name: 'Team *',
    members: [
      { id: '004', name: 'Priya Shah', email: 'ps@uni.example' },
      { id: '005', name: 'Omar Reid', email: 'or@uni.example' },
    ],
  },
  { name: '3', members: [{ id: '006', name: 'Thomas Young', email: 'ty@uni.example' }] },
];
