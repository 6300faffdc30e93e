import circulation from "../../../examples/circulation.mtx?raw";
import ranking from "../../../examples/ranking.csv?raw";
import simplex from "../../../examples/simplex.json?raw";
import transport from "../../../examples/transport.lp?raw";
import wedge from "../../../examples/wedge.csv?raw";

export const EXAMPLES: readonly { title: string; name: string; text: string }[] = [
  { title: "A wedge", name: "wedge.csv", text: wedge },
  { title: "P is a ray", name: "ray.txt", text: " 1  -2\n-1   2\n-1   0.5\n" },
  { title: "P is a point", name: "point.txt", text: " 1     0.5\n-1     1\n-0.25 -0.5\n 0.5  -1\n" },
  { title: "Nearly opposite rows", name: "sliver.txt", text: "-0.05  1\n-0.05 -1\n" },
  { title: "A simplex", name: "simplex.json", text: simplex },
  { title: "A ranking with a cycle", name: "ranking.csv", text: ranking },
  { title: "A transport LP", name: "transport.lp", text: transport },
  { title: "Flows in a network", name: "circulation.mtx", text: circulation },
];
