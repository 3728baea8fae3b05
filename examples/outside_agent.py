"""One generator of a primal-dual run, played by a program that knows only the wire protocol. It needs only Python's standard library.

    python3 outside_agent.py G1 127.0.0.1:4222
    edp run ieee39-day --solver primal-dual --nats nats://127.0.0.1:4222 --outside G1
"""
import itertools
import json
import math
import socket
import sys
import uuid


class Broker:
    """As much of NATS and of the protocol's framing as one agent needs."""

    def __init__(self, address):
        host, port = address.rsplit(":", 1)
        connection = socket.create_connection((host, int(port)))
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream, self.node, self.serials = connection.makefile("rwb"), uuid.uuid4().hex, itertools.count()
        self.room = json.loads(self.stream.readline()[5:])["max_payload"] - 128
        self.write(f'CONNECT {{"verbose": false}}\r\nSUB edp.v1.call 1\r\nSUB edp.v1.node.{self.node} 2\r\n'.encode())

    def write(self, data):
        self.stream.write(data)
        self.stream.flush()

    def send(self, node, document):
        data, serial = json.dumps(document).encode(), next(self.serials)
        starts = range(0, len(data), self.room)
        for part, start in enumerate(starts):
            frame = f"edp1 {self.node} {serial} {part} {len(starts)}\n".encode() + data[start:start + self.room]
            self.write(f"PUB edp.v1.node.{node} {len(frame)}\r\n".encode() + frame + b"\r\n")

    def documents(self):
        partial = {}
        for line in self.stream:
            if line.startswith(b"PING"):
                self.write(b"PONG\r\n")
            elif line.startswith(b"MSG"):
                header, _, data = self.stream.read(int(line.split()[-1]) + 2)[:-2].partition(b"\n")
                try:
                    _, sender, serial, part, parts = header.decode().split()
                    data = partial.pop((sender, serial), b"") + data
                    if int(part) + 1 < int(parts):
                        partial[sender, serial] = data
                    elif sender.isalnum():
                        yield sender, json.loads(data)
                except ValueError:
                    print("Rejected a malformed message", file=sys.stderr)


def height(curve, x):
    """The second coordinate of a rising polyline at a first one."""
    if x <= curve[0][0]:
        return curve[0][1]
    for (x0, y0), (x1, y1) in zip(curve, curve[1:]):
        if x < x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return curve[-1][1]


def best_response(unit, hours, slopes, curvature):
    """Minimises the sum of slopes[t] * p + curvature * p^2 / 2 within the limits and ramps, by dynamic programming."""
    span = max(unit["maxMw"]) - min(unit["minMw"])
    up, down = (span if unit[key] is None else unit[key] * hours for key in ("rampUpMwPerHour", "rampDownMwPerHour"))
    start = unit["initialMw"]
    curve, best = [(-math.inf, 0), (math.inf, 0)] if start is None else [(start - down, 0), (start + up, 0)], []
    for slope, least, most in zip(slopes, unit["minMw"], unit["maxMw"]):
        least, most = max(least, curve[0][0]), min(most, curve[-1][0])
        ends = [(x, height(curve, x) if best else 0) for x in (least, most)]
        curve = [(x, y + slope + curvature * x) for x, y in [ends[0], *(p for p in curve if least < p[0] < most), ends[1]]]
        best.append(height([(y, x) for x, y in curve], 0))
        curve = [(x - down, y) for x, y in curve if y < 0] + [(best[-1] - down, 0), (best[-1] + up, 0)] + [(x + up, y) for x, y in curve if y > 0]
    for t in reversed(range(len(best) - 1)):
        best[t] = min(max(best[t], best[t + 1] - up), best[t + 1] + down)
    return best


class Agent:
    """The update of docs/algorithms/primal-dual.md. A message holds the prices, the link's import, and the scale of kappa."""

    def __init__(self, solver, context):
        cost, hints = context["unit"]["cost"], context["hints"]
        is_quadratic = len(cost["coefficients"]) == 3 and not cost["exponentials"] and len(cost["segments"]) == 1
        if solver != "primal-dual" or context["unit"]["kind"] != "generator" or not is_quadratic or len(context["demandShareMw"]) != context["steps"]:
            raise ValueError("this example plays a generator with a quadratic cost, in a primal-dual run with one balance")
        self.context, self.heard = context, {}
        self.first_kappa = hints["typicalResponse"] * math.sqrt(1 + hints["mixingRounds"]) / hints["largestDegree"]
        self.prices = [hints["typicalPrice"]] * context["steps"]
        self.imports = [[0.0] * context["steps"] for _ in context["neighbours"]]

    def step(self, request):
        for message in request["inbox"]:
            if message["sentRound"] > self.heard.get(message["from"], {"sentRound": -1})["sentRound"]:
                self.heard[message["from"]] = message

        # It follows its neighbours' scale of kappa, and casts no vote of its own.
        scale = sum(message["values"][-1] for message in self.heard.values()) / max(1, len(self.heard))
        kappa, alpha, steps = self.first_kappa * math.exp(scale), float(self.context["parameters"]["alpha"]), len(self.prices)
        tau, needed = 0.99 / (kappa * len(self.imports)), list(self.context["demandShareMw"])
        for link, message in self.heard.items():
            for t in range(steps):
                change = kappa * (self.prices[t] - message["values"][t]) - self.imports[link][t] - message["values"][steps + t]
                needed[t] -= self.imports[link][t] + change
                self.imports[link][t] += alpha * change / 2

        unit = self.context["unit"]
        _, linear, quadratic = unit["cost"]["coefficients"]
        slopes = [linear + unit["cost"]["segments"][0]["slope"] - price - tau * mw for price, mw in zip(self.prices, needed)]
        schedule = best_response(unit, self.context["stepHours"], slopes, 2 * quadratic + tau)
        self.prices = [price + alpha * tau * (mw - own) for price, mw, own in zip(self.prices, needed, schedule)]
        outbox = [{"to": link, "values": [*self.prices, *imports, scale]} for link, imports in enumerate(self.imports)]
        return {"scheduleMw": schedule, "prices": self.prices, "outbox": outbox}


def main(agent_id, address="127.0.0.1:4222"):
    broker, agents = Broker(address), {}
    print(f"Ready to play {agent_id}. Ctrl-C stops it.", flush=True)
    for sender, request in broker.documents():
        kind, channel = request.get("type"), request.get("channel")
        answer = {"type": "done", "round": request.get("round")}
        try:
            if kind == "call":
                answer = {"type": "offer", "agent": agent_id}
            elif kind == "join":
                agents[channel] = Agent(request["solver"], request["agent"])
            elif kind == "step":
                answer.update(agents[channel].step(request))
            else:
                raise ValueError(f"this example does not take '{kind}'")
        except (KeyError, ValueError) as error:
            answer = {"type": "failed", "what": str(error)}
        broker.send(sender, {**answer, "channel": channel})


if __name__ == "__main__":
    main(*sys.argv[1:])
