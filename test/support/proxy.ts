import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";

/** An HTTP proxy on loopback that takes every request to one mock endpoint, whatever host it names. */
export async function startProxy(endpoint) {
  const { port } = new URL(endpoint.url);
  const hosts = [];
  const tunnels = [];
  const server = createServer((incoming, outgoing) => {
    const { host, pathname } = new URL(incoming.url);
    hosts.push(host);
    const { method, headers } = incoming;
    const onward = request({ host: "127.0.0.1", port, path: pathname, method, headers }, (response) =>
      response.pipe(outgoing.writeHead(response.statusCode, response.headers)),
    );
    incoming.pipe(onward).on("error", () => outgoing.destroy());
  }).on("connect", ({ url }, socket) => {
    hosts.push(url.replace(/:80$/, ""));
    const onward = connect(port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
    for (const each of [socket, onward]) tunnels.push(each.on("error", () => undefined));
    socket.pipe(onward).pipe(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    for (const each of tunnels) each.destroy();
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, hosts, close };
}
