from django.urls import path

from .views import documents, insured, invitations, staff

app_name = "signing"
FORM = "forms/<slug:key>/<int:pk>/"
urlpatterns = [
    path(FORM, staff.overview, name="form"),
    path(f"{FORM}pdf/", documents.pdf, name="pdf"),
    path(f"{FORM}blank/", documents.blank, name="blank"),
    path(f"{FORM}paper/", staff.record_paper, name="paper"),
    path(f"{FORM}sign/", staff.sign_as_adjuster, name="adjuster"),
    path(f"{FORM}hand-over/", invitations.hand_over, name="hand_over"),
    path(f"{FORM}links/new/", invitations.new_link, name="new_link"),
    path(f"{FORM}links/<int:link_pk>/revoke/", invitations.revoke, name="revoke"),
    path(f"{FORM}signatures/<int:signature_pk>/scan/", documents.scan, name="scan"),
    path(f"{FORM}signatures/<int:signature_pk>/copy/", documents.copy, name="copy"),
    path(f"{FORM}signatures/<int:signature_pk>/withdraw/", staff.withdraw, name="withdraw"),
    path("v/", documents.look_up, name="look_up"),
    path("v/<slug:code>/", documents.look_up, name="version"),
    path("sign/<slug:token>/", insured.review, name="link"),
    path("sign/<slug:token>/answers/", insured.answers, name="link_answers"),
    path("sign/<slug:token>/pdf/", insured.pdf, name="link_pdf"),
    path("sign/<slug:token>/copies/", insured.copies, name="link_copies"),
]
