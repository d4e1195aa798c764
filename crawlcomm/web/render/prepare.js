// Runs in each page before the page's own scripts. What it refuses is noted for the user; the
// browser's flags are what keeps a page that gets around this off the network.
(() => {
  const refused = [];
  const note = (what) => refused.length < 1000 && refused.push(what);
  const denial = () => new DOMException("Refused by crawlcomm", "SecurityError");

  window.open = () => (note("popup"), null);
  if (window.ServiceWorkerContainer) {
    ServiceWorkerContainer.prototype.register = () => {
      note("service worker");
      return Promise.reject(denial());
    };
  }
  // These fail as they would with the network down, which pages are written to survive.
  for (const name of ["WebSocket", "WebTransport"]) {
    if (!window[name]) continue;
    window[name] = new Proxy(window[name], {
      construct: (...given) => (note(name), Reflect.construct(...given)),
    });
  }
  // Even with nowhere to connect to, one would announce itself on the local network.
  window.RTCPeerConnection = window.webkitRTCPeerConnection = function () {
    note("WebRTC connection");
    throw denial();
  };
  window.navigation?.addEventListener("navigate", (event) => {
    if (event.downloadRequest === null) return;
    note("download");
    event.preventDefault();
  });

  // The page's clock is run forward, which draws no frames and leaves no idle time.
  const later = setTimeout.bind(window);
  window.requestAnimationFrame = (call) => later(() => call(performance.now()), 16);
  window.requestIdleCallback = (call) =>
    later(() => call({ didTimeout: false, timeRemaining: () => 50 }), 1);
  window.cancelAnimationFrame = window.cancelIdleCallback = clearTimeout.bind(window);

  // The clock waits for each response to be read, and a page need not read one.
  const send = fetch.bind(window);
  window.fetch = async (...given) => {
    const response = await send(...given);
    await response.clone().arrayBuffer();
    return response;
  };

  // Nor does the clock wait for work on other threads, so that is counted.
  let pending = 0;
  let stirred = false;
  function watch(owner, names, end) {
    for (const name of names) {
      if (typeof owner?.[name] !== "function") continue;
      owner[name] = new Proxy(owner[name], {
        apply(...given) {
          const work = Reflect.apply(...given);
          pending += 1;
          end(work, () => ((pending -= 1), (stirred = true)));
          return work;
        },
      });
    }
  }
  const settled = (promise, done) => Promise.resolve(promise).then(done, done);
  const fired = (types) => (at, done) => types.forEach((type) => at.addEventListener(type, done));
  watch(IDBFactory.prototype, ["open"], fired(["success", "error"]));
  watch(IDBDatabase.prototype, ["transaction"], fired(["complete", "abort"]));
  for (const name of ["compile", "instantiate"]) {
    watch(window.WebAssembly, [name, `${name}Streaming`], settled);
  }
  for (const kind of [window.SubtleCrypto, window.CacheStorage, window.Cache]) {
    if (kind) watch(kind.prototype, Object.keys(kind.prototype), settled);
  }

  const shadows = new WeakMap();
  const attach = Element.prototype.attachShadow;
  Element.prototype.attachShadow = function (options) {
    shadows.set(this, attach.call(this, options));
    return shadows.get(this);
  };

  /** A copy of a node as it is shown, with shadow trees in place, in a document that runs nothing. */
  function copy(node, inert) {
    const made = inert.importNode(node, false);
    const slotted = node instanceof HTMLSlotElement ? node.assignedNodes() : [];
    const children = slotted.length
      ? slotted
      : (shadows.get(node) ?? node.shadowRoot ?? node).childNodes;
    for (const child of children) {
      if (child.localName !== "noscript") made.appendChild(copy(child, inert));
    }
    return made;
  }

  const opened = location.href.split("#")[0];
  function finished(most, canWait) {
    if (canWait && (pending || stirred)) {
      stirred = false;
      return "busy";
    }
    const inert = document.implementation.createHTMLDocument();
    const root = copy(document.documentElement ?? inert.documentElement, inert);
    if (location.href.split("#")[0] !== opened) {
      // The page has given itself another address, and its relative links start from there.
      const base = Object.assign(inert.createElement("base"), { href: document.baseURI });
      (root.querySelector("head") ?? root).prepend(base);
    }
    const html = `<!doctype html>${root.outerHTML}`.slice(0, most + 1);
    return { address: location.href, html: html.toWellFormed?.() ?? html, refused };
  }
  Object.defineProperty(window, "__crawlcomm", { value: finished });
})();
