"""The doctor and the impedance meter, as root and as a user."""
from results import Json, Results


def checks(results: Results, name: str) -> dict[str, Json]:
    return {check["name"]: check for check in results.json(name)["checks"]}


def test_both_boards_pass_with_no_warning(results: Results) -> None:
    for name in "root", "two-chips":
        assert results.code(name) == 0 and not results.json(name)["simulated"]
        assert all(check["passed"] and not check["warning"] for check in checks(results, name).values())
        assert checks(results, name)["lost-samples"]["detail"].startswith("0 of")
        results.assert_safe(name)


def test_impedances_are_the_modules(results: Results) -> None:
    measured = [channel["kiloohms"] for channel in results.json("impedance")["channels"]]
    assert len(measured) == 8 and all(abs(value / (10 + 5 * i) - 1) < 0.1 for i, value in enumerate(measured))


def test_a_wrong_data_ready_pin_is_named(results: Results) -> None:
    results.assert_refused("wrong-pin", "never falls on GPIO 25")
    results.assert_safe("wrong-pin")


def test_a_user_outside_the_groups_is_told_to_join_them(results: Results) -> None:
    found = checks(results, "no-groups")
    assert results.code("no-groups") == 1
    assert all(not found[name]["passed"] and "usermod -aG spi,gpio" in found[name]["fix"] for name in ("spi", "gpio"))
    results.assert_refused("no-keyboard", "usermod -aG uinput pi")


def test_a_user_without_limits_passes_with_warnings(results: Results) -> None:
    assert results.code("no-limits") == 0
    assert [name for name, check in checks(results, "no-limits").items() if check["warning"]] == ["priority", "memory"]


def test_a_user_with_limits_records_in_real_time(results: Results) -> None:
    summary = results.clean_summary("user")
    assert (summary["samples"], summary["realTimePriority"], summary["memoryLocked"]) == (750, True, True)
