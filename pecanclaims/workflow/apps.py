from django.apps import AppConfig
from django.db.models.signals import post_migrate


class WorkflowConfig(AppConfig):
    name = "pecanclaims.workflow"

    def ready(self) -> None:
        from appraisals.services.closing import AFTER_CLOSING_OR_REOPENING

        from .services.closing import follow_closing
        from .services.upgrading import after_migrating

        AFTER_CLOSING_OR_REOPENING.append(follow_closing)
        post_migrate.connect(after_migrating, sender=self)
