"""What every app uses: users, company, history, documents, signatures, files and tables."""
