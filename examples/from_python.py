"""Calls Hoffman from Python: the matrix goes in as JSON, and the result comes back as JSON."""
import json
import subprocess


def bound(matrix, *flags):
    """matrix is a list of rows; for a NumPy array, pass A.tolist()."""
    run = subprocess.run(
        ["hoffman", "bound", "-", "--json", *flags],
        input=json.dumps(matrix),
        capture_output=True,
        encoding="utf-8",
    )
    if run.returncode != 0:
        raise RuntimeError(run.stderr.strip())
    return json.loads(run.stdout)


result = bound([[1, 0], [-1, 0], [0, 1]], "--effort", "tight")
print(f"H0 is between {result['lower']} and {result['upper']}")
print("Rows that always hold with equality:", result["partition"]["B"])
