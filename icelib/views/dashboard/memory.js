// What outlives a kernel: the inputs in the address, and the visitor's files in the browser.

const MOST_ADDRESS_CHARACTERS = 8000;
// A dashboard inside JupyterLab leaves the address alone.
const ownsAddress = () => "voila" in document.body.dataset;
const isUpload = (ticket) => /^[0-9a-f]{16}\//.test(ticket);
const digestOf = (ticket) => ticket.split("/")[0];

// An address never names a file: it has the name of a preset with that file, or the digest of an
// upload. `linked` has the digests of the files that a link has asked for.
function toAddress(values, setup, linked = {}) {
  const text = (name, value) => {
    if (value === null) return "";
    if (Array.isArray(value)) return `[${value.join(", ")}]`;
    if (isUpload(value)) return `upload:${digestOf(value)}`;
    if (setup.controls.find((spec) => spec.name === name)?.kind !== "file") return String(value);
    const preset = setup.presets.find(([, given]) => given[name] === value);
    if (preset) return `preset:${preset[0]}`;
    return linked[name] ? `upload:${linked[name]}` : "upload";
  };
  const pair = ([name, value]) =>
    [name, text(name, value)].map((part) => encodeURIComponent(part.toWellFormed?.() ?? part).replace("%3A", ":")).join("=");
  const place = ([name]) => setup.controls.findIndex((spec) => spec.name === name);
  return Object.entries(values).sort((one, other) => place(one) - place(other)).map(pair).join("&");
}

// The values in an address. What is wrong with them is kept, for the kernel to refuse.
function fromAddress(hash, setup, tickets = {}) {
  if (hash.length > MOST_ADDRESS_CHARACTERS) return { "(an address that is too long)": "" };
  const values = new Map();
  for (const pair of hash.replace(/^#/, "").split("&").filter(Boolean)) {
    // A plus stands for a space only where it cannot be meant: 1e+5, T%20280x12+100x14.
    const literal = pair.includes("%20") ? pair.replaceAll("+", "%2B") : pair.replace(/(?<=\de)\+/i, "%2B");
    const [[name, text]] = new URLSearchParams(literal);
    values.set(name, values.has(name) ? `${values.get(name)} or ${text}` : text);
  }
  const read = ([name, text]) => {
    const spec = setup.controls.find((spec) => spec.name === name);
    if (spec?.kind !== "file") return [name, spec ? readTyped(spec, text) : text];
    const preset = setup.presets.find(([title]) => text === `preset:${title}`);
    return [name, text ? (preset?.[1][name] ?? tickets[name] ?? "wanted/") : null];
  };
  return Object.fromEntries([...values].map(read));
}

// The digest of each upload that an address was made with, and that this tab does not have.
function linkedDigests(hash, tickets = {}) {
  const named = [...hash.matchAll(/[#&](\w+)=upload(?::|%3A)([0-9a-f]{16})/g)];
  return Object.fromEntries(named.filter(([, name]) => !tickets[name]).map(([, name, digest]) => [name, digest]));
}

// The latest uploads by ticket, in this browser for a day. Without storage, they last until a reload.
class Shelf {
  static MOST = 10;
  static KEPT_MS = 24 * 3600e3;
  held = new Map();

  async store(work) {
    try {
      this.opened ??= new Promise((resolve, reject) => {
        const request = indexedDB.open("icelib");
        request.onupgradeneeded = () => request.result.createObjectStore("uploads", { keyPath: "ticket" });
        request.onsuccess = () => resolve(request.result);
        request.onerror = reject;
      });
      const transaction = (await this.opened).transaction("uploads", "readwrite");
      const request = work(transaction.objectStore("uploads"));
      return await new Promise((resolve, reject) => {
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = reject;
      });
    } catch {
      return undefined;
    }
  }

  async put(ticket, names, contents) {
    const entry = { ticket, names, blobs: contents.map((part) => new Blob([part])), at: Date.now() };
    this.held.set(ticket, entry);
    await this.store((shelf) => shelf.put(entry));
    await this.tidy();
  }

  async get(ticket) {
    const entry = this.held.get(ticket) ?? (await this.store((shelf) => shelf.get(ticket)));
    if (entry) this.held.set(ticket, entry);
    return entry;
  }

  // The name of each file of a ticket.
  names(ticket) {
    return this.held.get(ticket)?.names ?? [fileName(ticket)];
  }

  async tidy() {
    const entries = ((await this.store((shelf) => shelf.getAll())) ?? []).sort((a, b) => b.at - a.at);
    for (const [i, { ticket, at }] of entries.entries()) {
      if (i >= Shelf.MOST || Date.now() - at > Shelf.KEPT_MS) await this.store((shelf) => shelf.delete(ticket));
    }
  }
}

// Small things that last as long as the browser's tab.
const inTab = {
  get(key) {
    try {
      return ownsAddress() ? JSON.parse(sessionStorage.getItem(`icelib ${key}`)) : null;
    } catch {
      return null;
    }
  },
  set(key, value) {
    try {
      sessionStorage.setItem(`icelib ${key}`, JSON.stringify(value));
    } catch {
      // It is then lost on a reload, and the page shows as much.
    }
  },
};

function saveAs(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Plain HTTP, as on a classroom's network, has no clipboard but this older one.
    const [box, focused] = [document.body.appendChild(h("textarea", {}, text)), document.activeElement];
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    focused?.focus();
    return copied;
  }
}
