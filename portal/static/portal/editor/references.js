export const insertReference = () => false;
