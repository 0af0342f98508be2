"""Run by scripts/try-deployment."""

import re
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import psycopg
import requests
from playwright.sync_api import expect

from tests.browser import claim_steps as steps
from tests.browser import test_whole_claim as handbook
from tests.browser.chromium import PHONE
from tests.browser.helpers import click, log_in, press
from tests.browser.policy_steps import fill
from tests.operations.processes import CHECKOUT, wait_until

DEPLOY, NUMBER = CHECKOUT / "docs/deploy", handbook.NUMBER
PROGRAM = "/opt/pecanclaims/bin/pecanclaims"
JOBS = ("backup", "remind", "prune", "clearsessions")

expect.set_options(timeout=60_000)


def test_systemd_finds_nothing_wrong_with_the_units(program, tmp_path):
    for unit in [*DEPLOY.glob("*.service"), *DEPLOY.glob("*.timer")]:
        (tmp_path / unit.name).write_text(unit.read_text().replace(PROGRAM, str(program)))
    names = [f"pecanclaims-daily@{job}.{kind}" for job in JOBS for kind in ("service", "timer")]
    command = ["systemd-analyze", "verify", *(tmp_path / name for name in ["pecanclaims.service", *names])]
    result = subprocess.run(command, capture_output=True, text=True)
    # A misspelled setting is only a warning.
    assert result.returncode == 0 and "pecanclaims" not in result.stdout + result.stderr, result


def test_a_claim_is_finalized_while_a_node_is_killed(site, new_page, bucket, tmp_path, monkeypatch):
    alma, ada, sue = new_page(), new_page(), new_page()
    monkeypatch.setattr(handbook, "setup_url", lambda: site.setup_url)
    handbook.set_up(alma)
    log_in(ada, SimpleNamespace(username="ada"))
    log_in(sue, SimpleNamespace(username="sue"))
    assert all(cookie["secure"] for cookie in ada.context.cookies())

    appraise(ada, sue)
    link = certify_by_emailed_link(ada, new_page(PHONE), site.mail)
    steps.answer_production(ada)
    steps.extend_the_deadline(sue)
    steps.sign_worksheets(ada)
    steps.submit(ada)
    sue.goto(f"/claims/{NUMBER}/review/")
    # The address was not on the policy.
    sue.get_by_role("group", name="Signed by a link").get_by_role("textbox").fill("I called the insured.")
    press(sue, "Save the answers")
    with a_node_killed_in_the_next_save(site) as killing:
        steps.approve(sue, NUMBER)
    assert "36,229" in steps.pdf_behind(sue, "Production Worksheet")
    assert re.search(r'POST 302 .* answered="502, 302"', site.nginx.logs())

    # The node that was killed comes back, and carries on alone.
    killed = killing.result()
    assert site.start(killed).url
    site.servers[next(port for port in site.nodes if port != killed)].kill()
    wait_until(lambda: sue.request.get("/health").ok)
    assert "36,229" in steps.pdf_behind(sue, "Whole packet")
    assert list(bucket.objects.all())
    assert not any((node.data_dir / "files").exists() for node in site.nodes.values())

    node = site.nodes[killed]
    node.run("check", "--deploy", "--fail-level=WARNING")
    assert "Finalized claims checked: 1." in node.run("verify_records")
    run_the_daily_jobs(node, tmp_path / "backups")
    alma.goto("/")
    expect(alma.locator("main")).to_contain_text("Pruning")
    expect(alma.locator("main")).not_to_contain_text("Never ran")

    site.servers[killed].kill()
    check_that_no_log_holds_a_secret(site, link)


def appraise(ada, sue):
    handbook.enter_paw(ada)
    steps.file_notice(ada, "00010000BU", "9/19/17")
    handbook.revise_paw(ada)
    ada.goto(f"/claims/{NUMBER}/")
    steps.record_inspection(ada, "9/22/17")
    steps.tally(ada, "1A", 100, "uhuup40\nhhhuu")
    steps.tally(ada, "2A", 500, "uhup40\nmuhp40\numhmhuuhmp40\np40\np40\n")
    sue.goto(f"/claims/{NUMBER}/appraisal/")
    press(sue, "Accept a short sample")
    fill(sue, reason="As in the handbook.")
    press(sue, "Accept")


def certify_by_emailed_link(ada, phone, mail):
    steps.issue_certification(ada)
    press(ada, "Send a link")
    fill(ada, email="insured@example.com")
    for other_form in ada.locator("[name=also]").all():
        other_form.uncheck()
    press(ada, "Make the link")
    [message] = mail.messages
    link = re.search(r"https://\S+", message.get_body("plain").get_content())[0]
    phone.goto(link)
    phone.get_by_label("The day you finished").fill("2017-10-20")
    click(phone, "Fill in every line as done")
    press(phone, "Next: check and sign")
    phone.get_by_label("Type your full name").fill("I. M. Insured")
    phone.get_by_label("I agree to sign").check()
    press(phone, "Sign")
    ada.reload()
    press(ada, "Read and sign")
    press(ada, "Sign as adjuster")
    return link


@contextmanager
def a_node_killed_in_the_next_save(site):
    """A lock stops the save halfway, where it writes its history. The node that waits there is killed."""
    waiting = "SELECT application_name FROM pg_stat_activity WHERE wait_event_type = 'Lock'"

    def kill():
        with lock, psycopg.connect(site.database, autocommit=True) as watcher:
            [port] = wait_until(lambda: watcher.execute(waiting).fetchone())
            site.servers[port].kill()
        return port

    lock = psycopg.connect(site.database)
    lock.execute("LOCK TABLE core_event IN SHARE MODE")
    with ThreadPoolExecutor() as pool:
        yield pool.submit(kill)


def run_the_daily_jobs(node, backups):
    """Each unit's own command, all at once as the timers start them."""

    def run(job):
        own = DEPLOY / f"pecanclaims-daily@{job}.service"
        unit = (own if own.exists() else DEPLOY / "pecanclaims-daily@.service").read_text()
        [line] = re.findall(f"^ExecStart={PROGRAM} (.*)", unit, re.MULTILINE)
        node.run(*shlex.split(line.replace("%i", job).replace("/var/backups/pecanclaims", str(backups))))

    backups.mkdir()
    with ThreadPoolExecutor() as pool:
        list(pool.map(run, JOBS))
    assert "The backup is whole" in node.run("restore", "--check", *backups.iterdir())


def check_that_no_log_holds_a_secret(site, link):
    """With no node left, nginx has errors to tell of."""
    nginx = site.nginx
    assert requests.get(link, headers={"Referer": link}, verify=nginx.certificate).status_code == 502
    assert requests.get(link.replace(nginx.url, nginx.plain_url), allow_redirects=False).status_code == 301
    logs = nginx.logs() + "".join(server.log.read_text() for server in site.servers.values())
    assert "GET 502" in logs
    assert [url for url in (link, site.setup_url) if url.split("/")[-2] in logs] == []
