from django.apps import AppConfig


class PaymentsConfig(AppConfig):
    name = "pecanclaims.workflow.payments"

    def ready(self) -> None:
        from policies.services.policies import AFTER_ASSIGNING

        from .services.naming import follow_assignee

        AFTER_ASSIGNING.append(follow_assignee)
