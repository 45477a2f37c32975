/** The List-Id of the demo's mail. */
export const DEMO_LIST_ID = 'kettle-devel.lists.example.org';
