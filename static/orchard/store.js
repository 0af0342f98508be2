// What the device keeps, in IndexedDB. Every row belongs to one user, and only the owner's are read.
//   device: "owner" (whose work is shown) and "mark" (starts every id made here)
//   claims: a claim taken along, with the server's last pack of it
//   outbox: entries that the server has not yet given a receipt for, in the order made
//   files:  the bytes of photos in the outbox
const STORES = ["device", "claims", "outbox", "files"];
const channel = new BroadcastChannel("orchard");
let connection;

const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function open() {
  const request = indexedDB.open("orchard", 1);
  request.onupgradeneeded = () => {
    const db = request.result;
    db.createObjectStore("device");
    db.createObjectStore("claims", { keyPath: ["user", "number"] }).createIndex("user", "user");
    db.createObjectStore("outbox", { keyPath: "order", autoIncrement: true }).createIndex("user", "user");
    db.createObjectStore("files");
  };
  const db = await result(request);
  db.onversionchange = () => db.close();
  return db;
}

async function begin(mode) {
  const start = async () =>
    (await (connection ??= open())).transaction(STORES, mode, { durability: "strict" });
  try {
    return await start();
  } catch {
    // Phones close the connection of a page that was left in the background.
    connection = null;
    return start();
  }
}

// Resolves only once the transaction is on disk.
async function transact(mode, work) {
  const transaction = await begin(mode);
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const stores = Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)]));
  const working = (async () => work(stores))().catch((error) => {
    if (!transaction.error) transaction.abort();
    throw transaction.error ?? error;
  });
  const [value] = await Promise.all([working, committed]);
  if (mode === "readwrite") channel.postMessage("changed");
  return value;
}

const isOwner = async ({ device }, user) => (await result(device.get("owner")))?.key === user;
const read = (work) => transact("readonly", work);
const write = (work) => transact("readwrite", work);

export const onChangeElsewhere = (listener) => channel.addEventListener("message", listener);

export const load = () =>
  read(async ({ device, claims, outbox }) => {
    const owner = (await result(device.get("owner"))) ?? null;
    const own = (store) => (owner ? result(store.index("user").getAll(owner.key)) : []);
    return {
      owner,
      mark: await result(device.get("mark")),
      claims: await own(claims),
      outbox: await own(outbox),
    };
  });

export const countUnsent = (user) => read(({ outbox }) => result(outbox.index("user").count(user)));
export const fileOf = (id) => read(({ files }) => result(files.get(id)));

// A new owner, or none, wipes every pack. Unsent entries stay, and so does the choice of claims.
export async function setOwner(owner) {
  if (await read((stores) => isOwner(stores, owner?.key))) return;
  await write(async ({ device, claims }) => {
    for (const { user, number } of await result(claims.getAll())) claims.put({ user, number });
    if (owner) device.put(owner, "owner");
    else device.delete("owner");
    if (!(await result(device.get("mark")))) device.put(randomHex(4), "mark");
  });
}

export function randomHex(bytes) {
  const values = crypto.getRandomValues(new Uint8Array(bytes));
  return Array.from(values, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export const append = (user, number, entry, bytes) =>
  write(async ({ outbox, files }) => {
    if (bytes) files.put(bytes, entry.id);
    const row = { user, number, entry };
    return { ...row, order: await result(outbox.add(row)) };
  });

// Drops the rows that have receipts and stores the pack that holds them, both or neither.
export const settle = (user, rows, pack) =>
  write(async (stores) => {
    const { claims, outbox, files } = stores;
    for (const { order, entry } of rows) {
      outbox.delete(order);
      files.delete(entry.id);
    }
    const wanted = pack && (await isOwner(stores, user)) && (await result(claims.count([user, pack.number])));
    if (wanted) claims.put({ user, number: pack.number, pack });
  });

// A pack that a sync has stored meanwhile may be the newer one, and stays.
export const keepClaim = (user, pack) =>
  write(async (stores) => {
    const kept = await result(stores.claims.get([user, pack.number]));
    if (!kept?.pack && (await isOwner(stores, user))) stores.claims.put({ user, number: pack.number, pack });
  });

export const forgetClaim = (user, number) => write(({ claims }) => void claims.delete([user, number]));
