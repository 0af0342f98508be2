"""Which part of the manual each page's Help link opens."""

# The pages listed beside the help. The others are for whoever runs the server.
CONTENTS = [
    "adjuster.md",
    "offline.md",
    "signatures.md",
    "supervisor.md",
    "policies.md",
    "import.md",
    "export.md",
    "files.md",
    "rules.md",
    "administration.md",
    "api.md",
]
PUBLIC = {"growers.md", "logging-in.md"}

# By namespace: its topic, then the routes that have another.
TOPICS: dict[str, tuple[str, dict[str, str]]] = {
    "accounts": (
        "administration.md#users",
        {
            "login code forgot choose_password setup unsent profile password": "logging-in.md",
            "authenticator remove_authenticator recovery_codes": "logging-in.md",
            "settings company": "administration.md#company",
            "statements remove_statement": "administration.md#statements",
        },
    ),
    "sso": ("logging-in.md", {}),
    "operations": ("administration.md#mail-and-daily-jobs", {}),
    "signing": ("signatures.md#three-ways-to-sign", {"look_up version": "signatures.md#version-codes"}),
    "policies": (
        "policies.md",
        {
            "paw paw_version revise thinning answers discard": "policies.md#verifying-and-revising",
            "pair edit_pair summary ctv_prices sales": "policies.md#other-forms",
            "prices factors provisions": "administration.md#prices-and-factors",
            "prices_table factors_table provisions_table": "administration.md#prices-and-factors",
        },
    ),
    "grove_map": ("policies.md#other-forms", {}),
    "appraisals": (
        "adjuster.md#appraisal",
        {
            "start new new_for_policy find_caller by_telephone notice": "adjuster.md#notice-of-loss",
            "new_plot_sheet plot_sheet edit_plot_sheet": "adjuster.md#native-groves",
            "new_plot plot_tally edit_plot": "adjuster.md#native-groves",
            "no_inspection reopen shared_trees delay reappraisal": "adjuster.md#less-usual-paths",
        },
    ),
    "attachments": ("files.md", {}),
    "orchard": ("offline.md", {"photos change_photo": "offline.md#photos"}),
    "certifications": (
        "adjuster.md#certification",
        {
            "set_out replanting record_replanting verify_replanting": "adjuster.md#amounts-held",
            "bulletins new_bulletin bulletin": "supervisor.md#emergency-bulletins",
        },
    ),
    "workflow": (
        "adjuster.md",
        {
            "signatures": "signatures.md#three-ways-to-sign",
            "withdraw": "adjuster.md#less-usual-paths",
            "review return policy_changes": "supervisor.md#review",
            "endings deny approve_denial last_notice close_uncertified refusal": (
                "supervisor.md#claims-that-end-unpaid"
            ),
            "correct company_correction": "supervisor.md#corrected-claims",
            "why": "supervisor.md#tracing-a-dollar",
            "paper_losses new_paper_loss paper_loss": "adjuster.md#less-usual-paths",
            "roll_over": "policies.md#the-next-crop-year",
        },
    ),
    "growers": ("adjuster.md#all-units", {}),
    "queues": (
        "supervisor.md",
        {
            "review": "supervisor.md#review",
            "spot_checks draw add_spot_check findings": "supervisor.md#the-5-review",
            "claim_history policy_history company_history": "supervisor.md#tracing-a-dollar",
        },
    ),
    "inbox": ("signatures.md#the-inbox", {}),
    "storms": ("supervisor.md#storms", {}),
    "payments": ("supervisor.md#payments", {}),
    "exports": ("export.md", {}),
    "imports": ("import.md", {}),
    "api_tokens": ("api.md#tokens", {}),
}
# Everyone uses these, so they open the guide for the user's role.
SHARED = {"queues:home", "queues:claims"}
GUIDES = {"adjuster": "adjuster.md", "supervisor": "supervisor.md", "administrator": "administration.md"}


def topic(route: str, role: str) -> str:
    """A page of the manual, perhaps with an anchor. `role` is empty for someone who has not logged in."""
    if not role:
        return "logging-in.md"
    namespace, _, name = route.rpartition(":")
    if route in SHARED or namespace not in TOPICS:
        return GUIDES[role]
    usual, others = TOPICS[namespace]
    return next((page for names, page in others.items() if name in names.split()), usual)
