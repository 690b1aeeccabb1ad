import pytest


@pytest.fixture(params=["with pyarrow", "without pyarrow"])
def pandas(request, monkeypatch):
    """pandas, where leastcost finds pyarrow and where it does not."""
    import builtins

    import pandas

    usual = builtins.__import__

    def without_pyarrow(name, scope=None, *rest, **more):
        if name == "pyarrow" and (scope or {}).get("__name__", "").startswith("leastcost"):
            raise ImportError(name)
        return usual(name, scope, *rest, **more)

    if request.param == "without pyarrow":
        monkeypatch.setattr(builtins, "__import__", without_pyarrow)
    return pandas
